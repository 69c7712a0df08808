namespace IndexLedger.Files.Input;

/// <summary>A row taken for the header, with what stands around it: enough to tell the layout.</summary>
/// <param name="Titles">The rows above the header.</param>
/// <param name="Sample">The first rows below it that are not blank.</param>
/// <param name="Stem">The name of the file or sheet, without endings.</param>
internal sealed record TablePreview(
    Header Header,
    IReadOnlyList<TextRow> Titles,
    IReadOnlyList<TextRow> Sample,
    string Stem,
    ReadOptions Options
)
{
    public IEnumerable<string> SampleOf(int column) => Sample.Select(row => row.CellAt(column));
}
