namespace IndexLedger.Web.Parts;

/// <summary>One of a row of links, of which at most one is current.</summary>
internal sealed record NavLink(string Label, string Address, bool IsCurrent);
