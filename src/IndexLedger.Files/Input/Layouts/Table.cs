namespace IndexLedger.Files.Input;

/// <summary>A table being read.</summary>
internal sealed record Table(TablePreview Preview, Cells Cells, FactCollector Facts, TableLog Log)
{
    public Header Header => Preview.Header;

    public ReadOptions Options => Preview.Options;

    /// <summary>
    /// Gives what reads each row's id: from its column, or else one for all, from the option or the file's name.
    /// </summary>
    public Func<string> TakeIdReader()
    {
        int idColumn = Header.Take("id");
        if (idColumn != Header.NoColumn)
            return () => Cells.ReadId(idColumn);

        string? id = Options.Id ?? FileNames.FindTicker(Preview.Stem);
        if (id is null)
        {
            throw new TableException(
                "no column names the security, and nor does the file's name. Give --id, or name the file after it in "
                    + "capitals, as in AAPL.csv; or name the column with --map id=COLUMN."
            );
        }
        string basis = Options.Id is null ? "by the file's name" : "as --id says";
        Log.Note($"the security is {id}, {basis}");
        return () => id;
    }
}
