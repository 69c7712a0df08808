using IndexLedger.Engine;

namespace IndexLedger.TestSupport;

/// <summary>In scope in every test.</summary>
internal static class Shorthand
{
    public static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public static LocalDate Day(string iso) => Dates.Parse(iso);

    /// <summary>Equal within a relative <paramref name="tolerance"/>.</summary>
    public static void AssertNear(double expected, double actual, double tolerance = 1e-12, string what = "")
    {
        double error = Math.Abs(actual - expected);
        double allowed = tolerance * Math.Max(Math.Abs(expected), double.Epsilon);
        Assert.True(error <= allowed, $"{what}: expected {expected:R}, got {actual:R}");
    }

    public static void AssertNear(decimal expected, decimal actual, double tolerance = 1e-12, string what = "") =>
        AssertNear((double)expected, (double)actual, tolerance, what);

    /// <summary>A refusal whose message has each of <paramref name="parts"/>.</summary>
    public static void AssertRefused(Func<object?> act, params string[] parts)
    {
        var refusal = Assert.ThrowsAny<RefusalException>(act);
        AssertSays(refusal.Message, parts);
    }

    public static async Task AssertRefusedAsync(Func<Task> act, params string[] parts)
    {
        var refusal = await Assert.ThrowsAnyAsync<RefusalException>(act);
        AssertSays(refusal.Message, parts);
    }

    /// <summary>The text has each of <paramref name="parts"/>, in any order.</summary>
    public static void AssertSays(string? text, params string[] parts)
    {
        bool hasAll = text is not null && parts.All(text.Contains);
        Assert.True(hasAll, $"Expected [{string.Join("] [", parts)}] in:\n{text}");
    }
}
