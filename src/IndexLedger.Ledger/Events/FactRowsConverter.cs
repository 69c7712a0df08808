using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using IndexLedger.Engine;
using IndexLedger.Engine.Facts;

namespace IndexLedger.Ledger.Events;

/// <summary>
/// Writes the numerous kinds of fact as rows, such as <c>["shares", "2021-03-19", "AAPL", 1000, 0.9]</c>, and any other as an object.
/// Every calculation reads all of them that there ever were, and a row is several times quicker to read.
/// </summary>
internal sealed class FactRowsConverter : JsonConverter<Fact[]>
{
    public override Fact[] Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        List<Fact> facts = [];
        var texts = new Texts();
        while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
        {
            facts.Add(
                reader.TokenType == JsonTokenType.StartArray
                    ? ReadRow(ref reader, texts)
                    : JsonSerializer.Deserialize<Fact>(ref reader, options)
                        ?? throw new JsonException("A fact is empty.")
            );
        }

        return [.. facts];
    }

    public override void Write(Utf8JsonWriter writer, Fact[] value, JsonSerializerOptions options)
    {
        writer.WriteStartArray();
        foreach (var fact in value)
        {
            object?[]? row = fact switch
            {
                SecurityDetail detail => ["security", fact.Date, detail.Id, detail.Name, detail.Value],
                ShareCount count => ["shares", fact.Date, count.Id, count.Shares, count.FreeFloat],
                MemberAdded added => ["member_added", fact.Date, added.Universe, added.Id],
                MemberRemoved removed => ["member_removed", fact.Date, removed.Universe, removed.Id, removed.Added],
                CorporateAction action =>
                [
                    "action",
                    fact.Date,
                    action.Id,
                    Words.Name(action.Type),
                    action.Amount,
                    action.Ratio,
                    action.Price,
                    action.Other,
                    action.Announced,
                    action.Currency,
                    action.ActionId,
                ],
                _ => null,
            };
            if (row is null)
                JsonSerializer.Serialize(writer, fact, options);
            else
                WriteRow(writer, row);
        }
        writer.WriteEndArray();
    }

    private static Fact ReadRow(ref Utf8JsonReader row, Texts texts)
    {
        texts.StartRow();
        var (kind, date) = (Text(ref row), Day(ref row));
        Fact fact = kind switch
        {
            "security" => new SecurityDetail(date, Text(ref row), Text(ref row), Text(ref row)),
            "shares" => new ShareCount(
                date,
                Text(ref row),
                Number(ref row) ?? throw Short(),
                Number(ref row) ?? throw Short()
            ),
            "member_added" => new MemberAdded(date, Text(ref row), Text(ref row)),
            "member_removed" => new MemberRemoved(date, Text(ref row), Text(ref row), Day(ref row)),
            "action" => new CorporateAction(
                date,
                Text(ref row),
                Words.Choose<ActionType>(Text(ref row)),
                Number(ref row),
                Number(ref row),
                Number(ref row),
                texts.Next(ref row),
                texts.Next(ref row) is { } announced ? texts.DateOf(announced) : null,
                texts.Next(ref row),
                texts.Next(ref row)
            ),
            _ => throw new JsonException($"There is no kind of fact '{kind}'."),
        };
        return row.Read() && row.TokenType == JsonTokenType.EndArray
            ? fact
            : throw new JsonException("A fact has too many parts.");

        string Text(ref Utf8JsonReader cell) => texts.Next(ref cell) ?? throw Short();

        LocalDate Day(ref Utf8JsonReader cell) => texts.DateOf(Text(ref cell));

        static decimal? Number(ref Utf8JsonReader cell) =>
            cell.Read() && cell.TokenType != JsonTokenType.Null ? cell.GetDecimal() : null;

        static JsonException Short() => new("A fact lacks a part.");
    }

    private static void WriteRow(Utf8JsonWriter writer, object?[] row)
    {
        writer.WriteStartArray();
        foreach (object? cell in row)
        {
            if (cell is decimal number)
                writer.WriteNumberValue(number);
            else
                writer.WriteStringValue(cell is LocalDate date ? date.Iso() : (string?)cell);
        }
        writer.WriteEndArray();
    }

    /// <summary>Most cells repeat the one above or an earlier one, and share its string.</summary>
    private sealed class Texts
    {
        private readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> known =
            new HashSet<string>().GetAlternateLookup<ReadOnlySpan<char>>();
        private readonly char[] letters = new char[64];
        private readonly string?[] lastRow = new string?[8];
        private (string? Text, LocalDate Date) lastDate;
        private int column;

        public void StartRow() => column = 0;

        public string? Next(ref Utf8JsonReader cell)
        {
            if (!cell.Read() || cell.TokenType == JsonTokenType.Null)
                return null;
            if (cell.HasValueSequence || cell.ValueSpan.Length > letters.Length)
                return cell.GetString();
            ref string? above = ref lastRow[column++];
            if (above is not null && !cell.ValueIsEscaped && Ascii.Equals(cell.ValueSpan, above))
                return above;
            var text = letters.AsSpan(0, cell.CopyString(letters));
            if (!known.TryGetValue(text, out above))
                known.Set.Add(above = text.ToString());
            return above;
        }

        public LocalDate DateOf(string text) =>
            (
                lastDate = ReferenceEquals(text, lastDate.Text)
                    ? lastDate
                    : (text, LocalDate.FromDateOnly(DateOnly.ParseExact(text, "O")))
            ).Date;
    }
}
