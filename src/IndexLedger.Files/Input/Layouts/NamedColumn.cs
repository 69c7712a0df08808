namespace IndexLedger.Files.Input;

/// <summary>A column, and the field, attribute, security, series or currency whose values it holds.</summary>
internal sealed record NamedColumn(int Column, string Name);
