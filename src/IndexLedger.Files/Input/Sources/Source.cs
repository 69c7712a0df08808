namespace IndexLedger.Files.Input;

/// <summary>Something that may hold a table: a text file, alone or in an archive, or a sheet.</summary>
/// <param name="Stem">Its own name without endings, which may hold a ticker or a date.</param>
/// <param name="ListReaders">The ways to open it, the likeliest first: text has one for each separator.</param>
internal sealed record Source(string Name, string Stem, Func<IEnumerable<Func<RowReader>>> ListReaders)
{
    /// <summary>Notes come in sheets and text files beside the data.</summary>
    public bool MayHoldNoTable { get; init; }
}
