using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Market;

namespace IndexLedger.Engine.Levels;

/// <summary>The published days of an index that another is built on.</summary>
/// <param name="Days">In date order, and reaching back as far as the other index reads.</param>
public sealed record ParentIndex(string Id, IndexTerms Terms, IReadOnlyList<IndexDay> Days)
{
    /// <summary>A universe named <c>index:ID</c> is that index's constituents.</summary>
    public const string Prefix = "index:";

    public static string? IdIn(string universe) =>
        universe.StartsWith(Prefix, StringComparison.Ordinal) ? universe[Prefix.Length..] : null;

    /// <summary>For a series that reads the underlying's next open.</summary>
    public Calculator? Engine { get; init; }

    /// <summary>The last day with a level, on or before <paramref name="date"/>.</summary>
    internal IndexDay On(LocalDate date) => Days.Last(day => day.Date <= date);

    internal void MustReach(LocalDate date, MarketData market)
    {
        if (date < Terms.BaseDate)
            throw new RefusalException($"The index is built on {Id}, which starts later, on {Terms.BaseDate:R}.");
        if (date > Terms.LastDay)
        {
            throw new RefusalException(
                $"The index is built on {Id}, which ceased after {Terms.LastDay:R}. Cease this one too, or amend it."
            );
        }

        var last = Days.Count > 0 ? Days[^1].Date : Dates.Beginning;
        if (Terms.DaysAfter(last, date, market.Calendar(Terms.Rulebook.Calendar)).Any())
            throw new ParentBehindException(Id, date);
    }

    /// <summary>On a day with a level, those behind its close; on the days up to the next, those that it left.</summary>
    internal Universe Constituents()
    {
        List<Spell> spells = [];
        Dictionary<string, LocalDate> since = [];
        foreach (var (at, day) in Days.Index())
        {
            if (
                at == 0
                || day.Determinations.Any(determination => determination is not (LevelPublished or ProFormaPriced))
            )
            {
                Become(day.AtClose().Basket, day.Date);
            }

            if (day.Determinations.Any(determination => determination is BasketReconstituted))
                Become(day.After.Basket, day.Date.PlusDays(1));
        }
        return new([.. spells, .. since.Select(member => new Spell(member.Key, member.Value, null))]);

        void Become(Basket basket, LocalDate date)
        {
            foreach (var (id, added) in since.Where(member => basket.Find(member.Key) is null).ToList())
            {
                since.Remove(id);
                if (added < date)
                    spells.Add(new(id, added, date));
            }
            foreach (var holding in basket.Constituents())
                since.TryAdd(holding.Id, date);
        }
    }
}

public sealed class ParentBehindException(string parent, LocalDate date)
    : RefusalException(
        $"The index is built on {parent}, which is not published through {date:R}. Calculate {parent} first."
    )
{
    public string Parent => parent;
}
