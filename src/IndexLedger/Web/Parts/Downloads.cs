using IndexLedger.Engine;
using IndexLedger.Files.Reports;

namespace IndexLedger.Web.Parts;

/// <summary>Links to one table, in each format of file.</summary>
/// <param name="What">Tells them from the page's other downloads.</param>
/// <param name="FileName">Without its extension. Null where the API names the file.</param>
internal sealed record Downloads(string What, string? FileName, Func<Format, string> LinkTo)
{
    public static string Label(Format format) =>
        format switch
        {
            Format.Csv => "CSV",
            Format.Xlsx => "Excel",
            _ => $"{format}",
        };

    public string NameOf(Format format) => FileName is null ? "" : $"{FileName}.{Words.Name(format)}";
}
