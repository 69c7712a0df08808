using IndexLedger.Engine;

namespace IndexLedger.TestSupport;

internal static class Shorthand
{
    public static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public static LocalDate Day(string iso) => Dates.Parse(iso);

    /// <summary>Equal within a relative <paramref name="tolerance"/>.</summary>
    public static void AssertNear(double expected, double actual, double tolerance = 1e-12, string what = "") =>
        Assert.True(
            Math.Abs(actual - expected) <= tolerance * Math.Max(Math.Abs(expected), double.Epsilon),
            $"{what}: expected {expected:R}, got {actual:R}"
        );

    public static void AssertNear(decimal expected, decimal actual, double tolerance = 1e-12, string what = "") =>
        AssertNear((double)expected, (double)actual, tolerance, what);

    /// <summary>A refusal whose message has each of <paramref name="parts"/>.</summary>
    public static void AssertRefused(Func<object?> act, params string[] parts) =>
        AssertSays(Assert.ThrowsAny<RefusalException>(act).Message, parts);

    public static async Task AssertRefusedAsync(Func<Task> act, params string[] parts) =>
        AssertSays((await Assert.ThrowsAnyAsync<RefusalException>(act)).Message, parts);

    public static void AssertSays(string? text, params string[] parts) =>
        Assert.True(
            text is not null && parts.All(text.Contains),
            $"Expected [{string.Join("] [", parts)}] in:\n{text}"
        );
}
