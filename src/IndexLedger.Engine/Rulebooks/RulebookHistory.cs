using IndexLedger.Engine.Determinations;

namespace IndexLedger.Engine.Rulebooks;

/// <summary>An index's first rulebook and its amendments, in the order of their adoption.</summary>
internal sealed class RulebookHistory(Rulebook first, IEnumerable<AdoptedRulebook> amendments)
{
    private readonly AdoptedRulebook[] adopted = [new(LocalDate.MinIsoValue, first), .. amendments];

    public Rulebook First => first;
    public IReadOnlyList<AdoptedRulebook> All => adopted;

    /// <summary>1 for the first rulebook, and one more for each amendment.</summary>
    public int VersionOn(LocalDate date) => Array.FindLastIndex(adopted, entry => entry.From <= date) + 1;

    /// <summary>The last one adopted of those that have begun.</summary>
    public Rulebook On(LocalDate date) => adopted[VersionOn(date) - 1].Rulebook;

    public Rules RulesOn(LocalDate date) => On(date).On(date);

    /// <summary>An amendment leaves alone a review that is already under way.</summary>
    public Rules RulesFor(ReviewDates review) => On(review.Reference).On(review.Scheduled);
}

internal sealed record AdoptedRulebook(LocalDate From, Rulebook Rulebook);
