using System.Text;
using IndexLedger.Engine;
using static System.Net.WebUtility;

namespace IndexLedger.Files.Reports;

/// <summary>A page that stands alone, with no script and nothing to fetch. All text is escaped.</summary>
public sealed class HtmlDocument(string title)
{
    private const string Style = """
        body { font: 14px/1.5 system-ui, sans-serif; margin: 2rem auto; max-width: 72rem; padding: 0 1rem; overflow-wrap: anywhere }
        h2 { border-bottom: 1px solid #ccc; margin-top: 2rem }
        summary { cursor: pointer; font-weight: 600; padding: .25rem 0 }
        table { border-collapse: collapse; font-variant-numeric: tabular-nums; margin: .5rem 0 1rem; overflow-wrap: normal }
        th, td { border-bottom: 1px solid #ddd; padding: .2rem .6rem; text-align: left; vertical-align: top }
        .number { text-align: right }
        """;

    private readonly StringBuilder body = new();

    public void Heading(string text) => body.Append($"<h2>{HtmlEncode(text)}</h2>\n");

    public void Paragraph(string text) => body.Append($"<p>{HtmlEncode(text)}</p>\n");

    public void Code(string summary, string text) =>
        body.Append($"<details><summary>{HtmlEncode(summary)}</summary><pre>{HtmlEncode(text)}</pre></details>\n");

    public void Table(Report report, bool open = false)
    {
        var shown = report.Columns.Index().Where(column => column.Item.Show != Show.Hidden).ToList();
        body.Append(
            $"<details{(open ? " open" : "")}><summary>{HtmlEncode(report.Title)} ({Words.Count(report.Rows.Count, "row")})</summary>\n"
        );
        foreach (string note in report.Notes)
            Paragraph(note);
        body.Append("<table>");
        Row("th", column => column.Item.Name.Replace('_', ' '));
        foreach (var row in report.Rows)
            Row("td", column => ReportWriter.Readable(row[column.Index], column.Item.Show));
        body.Append("</table></details>\n");

        void Row(string tag, Func<(int Index, Column Item), string> cell) =>
            body.Append("<tr>")
                .AppendJoin(
                    "",
                    shown.Select(column =>
                        $"<{tag}{(column.Item.Show == Show.Text ? "" : " class=\"number\"")}>{HtmlEncode(cell(column))}</{tag}>"
                    )
                )
                .Append("</tr>\n");
    }

    public override string ToString() =>
        $"""
            <!doctype html>
            <html lang="en"><head><meta charset="utf-8"><meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <title>{HtmlEncode(title)}</title><style>{Style}</style></head>
            <body><h1>{HtmlEncode(title)}</h1>
            {body}</body></html>
            """;
}
