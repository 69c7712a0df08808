using IndexLedger.Engine;

namespace IndexLedger.Ledger;

/// <summary>Checks text that a person typed before it is recorded for good.</summary>
internal static class UserText
{
    public const int Longest = 10_000;

    public static void Require(string? text, string what)
    {
        if (string.IsNullOrWhiteSpace(text))
            throw new RefusalException($"A {what} is needed.");
        Check(text, what);
    }

    public static void Check(string? text, string what)
    {
        if (text is null)
            return;
        if (text.Length > Longest)
            throw new RefusalException($"The {what} is longer than the limit of {Longest:N0} characters.");
        if (text.Any(IsForbidden))
            throw new RefusalException($"The {what} holds a control character.");
    }

    private static bool IsForbidden(char letter) => char.IsControl(letter) && letter is not ('\n' or '\r' or '\t');
}
