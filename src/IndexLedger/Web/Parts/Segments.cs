namespace IndexLedger.Web.Parts;

/// <summary>A switch between views of one page, such as its periods.</summary>
internal sealed record Segments(string Label, IEnumerable<NavLink> Links);
