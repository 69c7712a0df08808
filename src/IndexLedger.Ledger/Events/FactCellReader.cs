using System.Text;
using System.Text.Json;

namespace IndexLedger.Ledger.Events;

/// <summary>
/// Reads the cells of rows of facts. Most repeat the one above or an earlier one, and share its string.
/// </summary>
internal sealed class FactCellReader
{
    private const int LongestSharedText = 64;
    private const int MostTextColumns = 8;

    private readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> sharedTexts =
        new HashSet<string>().GetAlternateLookup<ReadOnlySpan<char>>();
    private readonly char[] letters = new char[LongestSharedText];
    private readonly string?[] rowAbove = new string?[MostTextColumns];
    private int column;
    private string? lastDateText;
    private LocalDate lastDate;

    public static decimal ReadNumber(ref Utf8JsonReader row) => ReadOptionalNumber(ref row) ?? throw MissingCell();

    public static decimal? ReadOptionalNumber(ref Utf8JsonReader row) => MoveToValue(ref row) ? row.GetDecimal() : null;

    public void StartRow() => column = 0;

    public LocalDate ReadDate(ref Utf8JsonReader row) => ParseDate(ReadText(ref row));

    public LocalDate? ReadOptionalDate(ref Utf8JsonReader row)
    {
        string? text = ReadOptionalText(ref row);
        return text is null ? null : ParseDate(text);
    }

    public string ReadText(ref Utf8JsonReader row) => ReadOptionalText(ref row) ?? throw MissingCell();

    public string? ReadOptionalText(ref Utf8JsonReader row)
    {
        if (!MoveToValue(ref row))
            return null;
        if (row.HasValueSequence || row.ValueSpan.Length > LongestSharedText)
            return row.GetString();

        string? text = rowAbove[column];
        bool repeatsAbove = text is not null && !row.ValueIsEscaped && Ascii.Equals(row.ValueSpan, text);
        if (!repeatsAbove)
        {
            int length = row.CopyString(letters);
            text = Share(letters.AsSpan(0, length));
            rowAbove[column] = text;
        }
        column++;
        return text;
    }

    /// <returns>False where the next cell is null.</returns>
    private static bool MoveToValue(ref Utf8JsonReader row) => row.Read() && row.TokenType != JsonTokenType.Null;

    private static JsonException MissingCell() => new("A fact lacks a part.");

    private string Share(ReadOnlySpan<char> text)
    {
        if (sharedTexts.TryGetValue(text, out string? shared))
            return shared;
        shared = text.ToString();
        sharedTexts.Set.Add(shared);
        return shared;
    }

    private LocalDate ParseDate(string text)
    {
        if (!ReferenceEquals(text, lastDateText))
        {
            lastDate = LocalDate.FromDateOnly(DateOnly.ParseExact(text, "O"));
            lastDateText = text;
        }
        return lastDate;
    }
}
