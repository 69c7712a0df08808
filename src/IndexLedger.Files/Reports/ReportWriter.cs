using System.Buffers;
using System.Globalization;
using System.Text.Json;
using IndexLedger.Engine;
using NodaTime.Text;

namespace IndexLedger.Files.Reports;

/// <summary>Writes reports as CSV and JSON, and their cells as text.</summary>
public static class ReportWriter
{
    private const NumberStyles PlainNumber =
        NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

    private static readonly SearchValues<char> CharactersThatNeedQuotes = SearchValues.Create(",;\"\n\r\t");

    public static void WriteCsv(Report report, TextWriter output) =>
        WriteCsv(report.Columns.Select(column => column.Name), report.Rows, output);

    public static void WriteCsv(IEnumerable<string> columns, IEnumerable<object?[]> rows, TextWriter output)
    {
        WriteCsvRow([.. columns], output);
        foreach (var row in rows)
            WriteCsvRow(row, output);
    }

    /// <summary>An array with an object for each row.</summary>
    public static void WriteJson(Report report, Utf8JsonWriter json)
    {
        json.WriteStartArray();
        foreach (var row in report.Rows)
        {
            json.WriteStartObject();
            foreach (var (column, cell) in report.Columns.Zip(row))
            {
                json.WritePropertyName(column.Name);
                WriteJsonValue(cell, json);
            }
            json.WriteEndObject();
        }
        json.WriteEndArray();
    }

    /// <summary>A cell in full precision.</summary>
    public static string Exact(object? cell) =>
        cell switch
        {
            null => "",
            decimal number => $"{Precision.Plain(number)}",
            bool flag => flag ? "true" : "false",
            LocalDate date => date.Iso(),
            Instant instant => InstantPattern.ExtendedIso.Format(instant),
            _ => $"{cell}",
        };

    /// <summary>A cell as a person reads it.</summary>
    public static string Readable(object? cell, Show show) =>
        (cell, show) switch
        {
            (decimal level, Show.Level) => $"{Precision.Official(level):N2}",
            (double level, Show.Level) => $"{level:N2}",
            (decimal price, Show.Price) => $"{price:#,0.00####}",
            (decimal or double, Show.Percent) => $"{Convert.ToDouble(cell):0.00%}",
            (decimal or double, Show.Change) => $"{Convert.ToDouble(cell):+0.00%;-0.00%;0.00%}",
            (decimal or double, Show.Points) => $"{Convert.ToDouble(cell):+#,0.0000;-#,0.0000;0}",
            (decimal or double, Show.Weight) => $"{Convert.ToDouble(cell) * 100:N3}%",
            (decimal or double, Show.Number) => FormatNumber(Convert.ToDouble(cell)),
            (decimal or double or int or long, Show.Whole) => $"{Convert.ToDouble(cell):N0}",
            (bool flag, _) => flag ? "yes" : "",
            (Instant instant, _) => instant.ToString("uuuu'-'MM'-'dd HH':'mm':'ss'Z'", CultureInfo.InvariantCulture),
            _ => Exact(cell),
        };

    internal static string EscapeForCsv(string text)
    {
        if (WouldRunAsFormula(text))
            text = $"'{text}";
        if (!text.AsSpan().ContainsAny(CharactersThatNeedQuotes))
            return text;
        string withQuotesDoubled = text.Replace("\"", "\"\"");
        return $"\"{withQuotesDoubled}\"";
    }

    private static void WriteCsvRow(object?[] row, TextWriter output)
    {
        for (int column = 0; column < row.Length; column++)
        {
            if (column > 0)
                output.Write(',');
            string text = Exact(row[column]);
            bool isFreeText = row[column] is string or JsonElement;
            output.Write(isFreeText ? EscapeForCsv(text) : text);
        }
        output.Write('\n');
    }

    private static void WriteJsonValue(object? cell, Utf8JsonWriter json)
    {
        if (cell is null)
            json.WriteNullValue();
        else if (cell is decimal or double or int or long or bool or JsonElement)
            json.WriteRawValue(Exact(cell));
        else
            json.WriteStringValue(Exact(cell));
    }

    /// <summary>With four decimals, and up to eight below one.</summary>
    private static string FormatNumber(double number) =>
        Math.Abs(number) >= 1 || number == 0 ? $"{number:N4}" : $"{number:0.0000####}";

    /// <summary>Whether a spreadsheet that opens the file would run the text.</summary>
    private static bool WouldRunAsFormula(string text)
    {
        bool startsLikeAFormula = text.AsSpan().TrimStart(' ') is ['=' or '+' or '-' or '@' or '\t' or '\r', ..];
        return startsLikeAFormula && !double.TryParse(text, PlainNumber, provider: null, out _);
    }
}
