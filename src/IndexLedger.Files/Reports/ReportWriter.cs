using System.Buffers;
using System.Globalization;
using System.Text.Json;
using IndexLedger.Engine;
using NodaTime.Text;

namespace IndexLedger.Files.Reports;

public static class ReportWriter
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\"\n\r\t");

    public static void WriteCsv(Report report, TextWriter output) =>
        WriteCsv(report.Columns.Select(column => column.Name), report.Rows, output);

    public static void WriteCsv(IEnumerable<string> columns, IEnumerable<object?[]> rows, TextWriter output)
    {
        foreach (var row in rows.Prepend([.. columns]))
        {
            for (int at = 0; at < row.Length; at++)
            {
                if (at > 0)
                    output.Write(',');
                output.Write(row[at] is string or JsonElement ? Quoted(Exact(row[at])) : Exact(row[at]));
            }
            output.Write('\n');
        }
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
                if (cell is null)
                    json.WriteNullValue();
                else if (cell is decimal or double or int or long or bool or JsonElement)
                    json.WriteRawValue(Exact(cell));
                else
                    json.WriteStringValue(Exact(cell));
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
            (decimal or double, Show.Number) => Convert.ToDouble(cell) is var number && Math.Abs(number) >= 1
            || number == 0
                ? $"{number:N4}"
                : $"{number:0.0000####}",
            (decimal or double or int or long, Show.Whole) => $"{Convert.ToDouble(cell):N0}",
            (bool flag, _) => flag ? "yes" : "",
            (Instant instant, _) => instant.ToString("uuuu'-'MM'-'dd HH':'mm':'ss'Z'", CultureInfo.InvariantCulture),
            _ => Exact(cell),
        };

    internal static string Quoted(string text)
    {
        // A spreadsheet would run such text as a formula.
        if (
            text.AsSpan().TrimStart(' ') is ['=' or '+' or '-' or '@' or '\t' or '\r', ..]
            && !double.TryParse(
                text,
                NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent,
                null,
                out _
            )
        )
        {
            text = $"'{text}";
        }

        return text.AsSpan().ContainsAny(NeedQuotes) ? $"\"{text.Replace("\"", "\"\"")}\"" : text;
    }
}
