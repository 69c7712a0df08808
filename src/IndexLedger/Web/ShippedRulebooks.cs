using IndexLedger.Files.Rulebooks;

namespace IndexLedger.Web;

/// <summary>
/// The shipped rulebooks with their titles. A title takes parsing, so one instance serves every page.
/// </summary>
internal sealed class ShippedRulebooks
{
    public IReadOnlyList<Entry> All { get; } =
    [.. RulebookFile.ShippedNames.Select(name => new Entry(name, Title: RulebookFile.Shipped(name).Rulebook.Name))];

    public sealed record Entry(string Name, string? Title);
}
