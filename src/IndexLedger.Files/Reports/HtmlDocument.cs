using System.Text;
using IndexLedger.Engine;
using static System.Net.WebUtility;

namespace IndexLedger.Files.Reports;

/// <summary>A page that stands alone, with no script and nothing to fetch. All text is escaped.</summary>
public sealed class HtmlDocument(string title)
{
    private const string SecurityPolicy =
        """<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">""";

    private const string Style =
        "body { font: 14px/1.5 system-ui, sans-serif; margin: 2rem auto; max-width: 72rem; padding: 0 1rem; "
        + "overflow-wrap: anywhere }\n"
        + "h2 { border-bottom: 1px solid #ccc; margin-top: 2rem }\n"
        + "summary { cursor: pointer; font-weight: 600; padding: .25rem 0 }\n"
        + "table { border-collapse: collapse; font-variant-numeric: tabular-nums; margin: .5rem 0 1rem; "
        + "overflow-wrap: normal }\n"
        + "th, td { border-bottom: 1px solid #ddd; padding: .2rem .6rem; text-align: left; vertical-align: top }\n"
        + ".number { text-align: right }";

    private readonly StringBuilder body = new();

    public void Heading(string text) => body.Append($"<h2>{HtmlEncode(text)}</h2>\n");

    public void Paragraph(string text) => body.Append($"<p>{HtmlEncode(text)}</p>\n");

    public void Code(string summary, string text) =>
        body.Append($"<details><summary>{HtmlEncode(summary)}</summary><pre>{HtmlEncode(text)}</pre></details>\n");

    /// <param name="open">Whether it starts unfolded.</param>
    public void Table(Report report, bool open = false)
    {
        string openAttribute = open ? " open" : "";
        string rowCount = Words.Count(report.Rows.Count, "row");
        body.Append($"<details{openAttribute}><summary>{HtmlEncode(report.Title)} ({rowCount})</summary>\n");
        foreach (string note in report.Notes)
            Paragraph(note);

        body.Append("<table>");
        AppendHeaderRow(report.Columns);
        foreach (var row in report.Rows)
            AppendRow(report.Columns, row);
        body.Append("</table></details>\n");
    }

    public override string ToString() =>
        $"""
            <!doctype html>
            <html lang="en"><head><meta charset="utf-8">{SecurityPolicy}
            <title>{HtmlEncode(title)}</title><style>{Style}</style></head>
            <body><h1>{HtmlEncode(title)}</h1>
            {body}</body></html>
            """;

    private void AppendHeaderRow(IReadOnlyList<Column> columns)
    {
        body.Append("<tr>");
        foreach (var column in columns.Where(column => column.Show != Show.Hidden))
            AppendCell("th", column, column.Name.Replace('_', ' '));
        body.Append("</tr>\n");
    }

    private void AppendRow(IReadOnlyList<Column> columns, object?[] row)
    {
        body.Append("<tr>");
        foreach (var (index, column) in columns.Index())
        {
            if (column.Show != Show.Hidden)
                AppendCell("td", column, ReportWriter.Readable(row[index], column.Show));
        }
        body.Append("</tr>\n");
    }

    private void AppendCell(string tag, Column column, string text)
    {
        string classAttribute = column.Show == Show.Text ? "" : " class=\"number\"";
        body.Append($"<{tag}{classAttribute}>{HtmlEncode(text)}</{tag}>");
    }
}
