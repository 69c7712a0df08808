namespace IndexLedger.Files.Input;

/// <summary>A row that is kept for later, without the empty cells at its end.</summary>
internal sealed record TextRow(int Line, string[] Cells)
{
    /// <summary>Empty where the row has no such column.</summary>
    public string CellAt(int column) => Cells.ElementAtOrDefault(column) ?? "";
}
