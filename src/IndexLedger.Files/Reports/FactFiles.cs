using System.Text;
using IndexLedger.Engine;
using IndexLedger.Engine.Facts;

namespace IndexLedger.Files.Reports;

/// <summary>Writes facts as the files that <c>import</c> reads.</summary>
public static class FactFiles
{
    private const int PriceBufferSize = 1 << 16;

    /// <summary>One file for each kind that <paramref name="facts"/> has.</summary>
    public static void Write(FactSet facts, string folder)
    {
        Directory.CreateDirectory(folder);
        foreach (var table in FactTables.Tabulate(facts.Others))
        {
            if (!table.Rows.Any())
                continue;
            using var output = new StreamWriter(PathOf(table.Kind, folder));
            ReportWriter.WriteCsv(table.Columns, table.Rows, output);
        }
        if (facts.Prices.Count > 0)
            WritePrices(facts.Prices, PathOf(FactKind.Prices, folder));
    }

    private static string PathOf(FactKind kind, string folder) => Path.Combine(folder, $"{Words.Name(kind)}.csv");

    /// <summary>Apart from the other kinds, as there can be many millions.</summary>
    private static void WritePrices(IReadOnlyList<PriceBatch> batches, string path)
    {
        var encoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        using var output = new StreamWriter(path, append: false, encoding, PriceBufferSize);
        output.Write("date,id,close,volume\n");
        var lines = new StringBuilder();
        foreach (var batch in batches)
        {
            string date = batch.Date.Iso();
            for (int row = 0; row < batch.Ids.Length; row++)
            {
                string id = ReportWriter.EscapeForCsv(batch.Ids[row]);
                decimal close = batch.Closes[row].ToDecimal();
                decimal? volume = batch.Volumes[row].ToNullable();
                lines.Append($"{date},{id},{close},{volume}\n");
            }
            output.Write(lines);
            lines.Clear();
        }
    }
}
