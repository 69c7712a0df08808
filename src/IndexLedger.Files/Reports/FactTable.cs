using IndexLedger.Engine.Facts;

namespace IndexLedger.Files.Reports;

/// <summary>The facts of one kind, in the columns of its input file.</summary>
internal sealed record FactTable(FactKind Kind, string[] Columns, IEnumerable<object?[]> Rows);
