namespace IndexLedger.Files.Input;

/// <param name="Open">Gives the rows, standing on the header.</param>
internal sealed record FoundTable(Layout Layout, TablePreview Preview, Func<RowReader> Open);
