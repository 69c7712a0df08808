namespace IndexLedger.Files.Input;

/// <summary>For files that are read as an import's are, and are not imported.</summary>
/// <param name="Needs">The columns, for a message.</param>
internal sealed record OtherLayouts(Func<TablePreview, Layout?> Find, string Needs);
