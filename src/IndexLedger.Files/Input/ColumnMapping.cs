namespace IndexLedger.Files.Input;

/// <summary>One pair of <c>--map</c>: our name for a column, and the file's label for it.</summary>
internal sealed record ColumnMapping(string Ours, string Theirs);
