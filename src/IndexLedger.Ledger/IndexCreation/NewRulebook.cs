using IndexLedger.Engine;
using IndexLedger.Engine.Levels;
using IndexLedger.Engine.Market;
using IndexLedger.Files.Rulebooks;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Indices;

namespace IndexLedger.Ledger.IndexCreation;

/// <summary>Fits a rulebook to a ledger, in the same way for a new index and for a back-test.</summary>
internal static class NewRulebook
{
    /// <summary>With what it takes from the indices that it is built on, and with its base date checked.</summary>
    /// <param name="market">With the calendars and the universes.</param>
    public static async Task<RulebookFile> SettleAsync(RulebookFile given, LedgerView view, MarketData market)
    {
        if (given.Rulebook is { IsDerived: false, Universes: [] })
            throw new RefusalException("The index has no universe. Give --universe, or universe in the rulebook.");

        var file = WithParentAsUniverse(given, await IndexRecord.AllAsync(view), market);
        if (file.Rulebook.Underlying is { } underlying)
            file = Following(file, await IndexRecord.GetAsync(view, underlying), market);
        file = StartingWithFirstBasket(file, market);
        await CheckBaseDateAsync(new IndexTerms(file.Rulebook), market, view);
        return file.Rulebook.TakeOver?.History is null
            ? file
            : new Inheritance(file.Rulebook, await ImportedLevels.LoadAsync(view)).WithFirstLevels(file);
    }

    /// <summary>A name that is no universe, but is an index, means that index's constituents.</summary>
    private static RulebookFile WithParentAsUniverse(RulebookFile file, List<IndexRecord> indices, MarketData market)
    {
        if (file.Rulebook is not { FollowsBaskets: false, Universes: [var name] })
            return file;
        bool namesAnIndex = market.FindUniverse(name) is null && indices.Exists(index => index.Id == name);
        return namesAnIndex ? file.With(("universe", ParentIndex.Prefix + name)) : file;
    }

    /// <summary>An index of supplied baskets starts with the first, unless it says otherwise.</summary>
    private static RulebookFile StartingWithFirstBasket(RulebookFile file, MarketData market)
    {
        var rulebook = file.Rulebook;
        if (
            rulebook.BaseDate is not null
            || market.Baskets.GetValueOrDefault(rulebook.StartingBaskets ?? "") is not { } series
        )
        {
            return file;
        }

        var firstClose = market.Calendar(rulebook.Calendar).OnOrAfter(series.All[0].Date);
        return file.With(universe: null, firstClose, baseValue: null);
    }

    /// <summary>A series that warms up starts, unless it says otherwise, on the first day that it can.</summary>
    private static RulebookFile Following(RulebookFile series, IndexRecord underlying, MarketData market)
    {
        series.Rulebook.CheckUnderlying(underlying.Rulebook);
        int warmUpDays = series.Rulebook.WarmUpDays;
        if (warmUpDays == 0)
            return series.Following(underlying.Rulebook);

        string need =
            $"This series needs {Words.Count(warmUpDays, "daily return")} of {underlying.Id} by its base date";
        var calendar = market.Calendar(underlying.Rulebook.Calendar);
        var returnDays = underlying
            .Terms.DaysAfter(underlying.Created.Date, Dates.End, calendar)
            .Take(warmUpDays)
            .ToList();
        if (returnDays.Count < warmUpDays)
            throw new RefusalException($"{need}, and {underlying.Id} ceases before it has them.");

        var earliest = calendar.OnOrAfter(returnDays[^1]);
        var baseDate = series.Rulebook.BaseDate ?? earliest;
        if (baseDate < earliest)
            throw new RefusalException($"{need}. Give a --base-date of {earliest:R} or later, or none.");
        return series.With(universe: null, baseDate, baseValue: null).Following(underlying.Rulebook);
    }

    private static async Task CheckBaseDateAsync(IndexTerms terms, MarketData market, LedgerView view)
    {
        var baseDate = terms.BaseDate;
        foreach (string id in terms.Parents)
        {
            var parent = await IndexRecord.GetAsync(view, id);
            if (baseDate >= parent.Created.Date)
                continue;
            throw new RefusalException(
                $"The base date {baseDate:R} is before that of {id}, {parent.Created.Date:R}. Give a later --base-date."
            );
        }

        var calendar = market.Calendar(terms.Rulebook.Calendar);
        if (calendar.WhyClosed(baseDate) is { } reason)
        {
            throw new RefusalException(
                $"The base date {baseDate:R} is not a trading day of {calendar.Name} ({reason}). "
                    + $"The next is {calendar.OnOrAfter(baseDate):R}."
            );
        }
    }
}
