namespace IndexLedger.Web.Parts;

/// <summary>Where the cells of one column lead, given their values.</summary>
internal sealed record ColumnLink(string Column, Func<object, string> AddressOf);
