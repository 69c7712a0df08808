using System.Globalization;
using Microsoft.VisualBasic.FileIO;

namespace IndexLedger.TestSupport;

/// <summary>Reads CSV with a parser that the product does not use.</summary>
internal static class Csv
{
    public static List<Row> Parse(string text)
    {
        using var parser = new TextFieldParser(new StringReader(text)) { Delimiters = [","], TrimWhiteSpace = false };
        string[] header = parser.ReadFields() ?? [];
        List<Row> rows = [];
        while (parser.ReadFields() is { } cells)
            rows.Add(new Row(header.Zip(cells).ToDictionary()));
        return rows;
    }

    public sealed class Row(Dictionary<string, string> cells)
    {
        public string this[string column] => cells[column];

        public double Number(string column) => double.Parse(cells[column]);

        public decimal Exact(string column) => decimal.Parse(cells[column], NumberStyles.Float);
    }
}
