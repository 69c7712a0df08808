using System.IO.Compression;
using System.Text;
using IndexLedger.Engine.Facts;
using IndexLedger.Files.Input;

namespace IndexLedger.Files.Tests;

/// <summary>Makes files in memory, and reads them.</summary>
internal static class Reading
{
    /// <param name="text">Such as "id=A closes=traded".</param>
    public static ReadOptions Options(string text) => ReadOptions.ParseLines(text.Replace(' ', '\n'), "options");

    public static InputRead Read(string text, string options = "", string name = "file.csv") =>
        Read(Encoding.UTF8.GetBytes(text), options, name);

    public static InputRead Read(byte[] bytes, string options = "", string name = "file.csv") =>
        InputReader.Read([InputFile.Of(name, bytes)], Options(options));

    public static List<T> Facts<T>(this InputRead input)
        where T : Fact => [.. input.Facts.All().OfType<T>()];

    public static string Notes(this InputRead input) => string.Join("; ", input.Files.SelectMany(file => file.Notes));

    public static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
            gzip.Write(bytes);
        return packed.ToArray();
    }

    public static byte[] Zip(params IEnumerable<(string Name, string Text)> entries) =>
        Zip(CompressionLevel.Optimal, entries.Select(entry => (entry.Name, Encoding.UTF8.GetBytes(entry.Text))));

    public static byte[] Zip(CompressionLevel level, params IEnumerable<(string Name, byte[] Bytes)> entries)
    {
        using var packed = new MemoryStream();
        using (var zip = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            foreach (var (name, bytes) in entries)
            {
                var entry = zip.CreateEntry(name, level);
                entry.LastWriteTime = new(2021, 3, 19, 0, 0, 0, TimeSpan.Zero);
                using var content = entry.Open();
                content.Write(bytes);
            }
        }
        return packed.ToArray();
    }

    /// <summary>A cell is text, a number, a <see cref="DateOnly"/>, or a number with its <see cref="Style"/>.</summary>
    public static byte[] Workbook(params (string Name, object[][] Rows)[] sheets) => Zip(WorkbookParts(sheets));

    public static List<(string Name, string Text)> WorkbookParts(params (string Name, object[][] Rows)[] sheets)
    {
        const string main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'",
            relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        return
        [
            ("[Content_Types].xml", "<Types xmlns='http://schemas.openxmlformats.org/package/2006/content-types'/>"),
            (
                "xl/workbook.xml",
                $"<workbook {main} xmlns:r='{relations}'><sheets>{Each((name, at) => $"<sheet name='{name}' sheetId='{at}' r:id='s{at}'/>")}</sheets></workbook>"
            ),
            (
                "xl/_rels/workbook.xml.rels",
                "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
                    + $"{Each((_, at) => $"<Relationship Id='s{at}' Type='{relations}/worksheet' Target='worksheets/sheet{at}.xml'/>")}</Relationships>"
            ),
            (
                "xl/styles.xml",
                $"<styleSheet {main}><numFmts><numFmt numFmtId='164' formatCode='0000'/></numFmts>"
                    + "<cellXfs><xf numFmtId='0'/><xf numFmtId='14' applyNumberFormat='1'/><xf numFmtId='164' applyNumberFormat='1'/><xf numFmtId='9' applyNumberFormat='1'/></cellXfs></styleSheet>"
            ),
            .. sheets.Select(
                (sheet, at) =>
                    (
                        $"xl/worksheets/sheet{at + 1}.xml",
                        $"<worksheet {main}><sheetData>{string.Concat(sheet.Rows.Select(Row))}</sheetData></worksheet>"
                    )
            ),
        ];

        string Each(Func<string, int, string> write) =>
            string.Concat(sheets.Select((sheet, at) => write(sheet.Name, at + 1)));

        static string Row(object[] cells, int row) =>
            $"<row r='{row + 1}'>{string.Concat(cells.Select((cell, column) => $"<c r='{(char)('A' + column)}{row + 1}' {Content(cell)}</c>"))}</row>";

        static string Content(object cell) =>
            cell switch
            {
                string text => $"t='inlineStr'><is><t>{text}</t></is>",
                DateOnly date => Content((date.ToDateTime(default).ToOADate(), Style.Date)),
                (double number, Style style) => $"s='{(int)style}'><v>{number}</v>",
                _ => $"><v>{cell}</v>",
            };
    }
}

internal enum Style
{
    General,
    Date,
    FourDigits,
    Percentage,
}
