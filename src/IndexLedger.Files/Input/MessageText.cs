namespace IndexLedger.Files.Input;

/// <summary>Makes text from a file safe and short enough to show in a message.</summary>
internal static class MessageText
{
    private const int LongestExcerpt = 40;

    /// <summary>On one line, and cut off after <paramref name="longest"/> characters.</summary>
    public static string Excerpt(string text, int longest = LongestExcerpt)
    {
        string start = string.Concat(text.Take(longest).Select(Printable));
        return text.Length > longest ? $"{start}…" : start;
    }

    public static string Quote(ReadOnlySpan<char> text) => $"'{Excerpt(text.ToString())}'";

    private static char Printable(char letter) => char.IsControl(letter) || char.IsSurrogate(letter) ? ' ' : letter;
}
