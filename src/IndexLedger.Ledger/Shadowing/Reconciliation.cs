using IndexLedger.Engine.Determinations;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Publishing;
using IndexLedger.Ledger.Queries;

namespace IndexLedger.Ledger.Shadowing;

/// <summary>An index against another side, over the days that both have.</summary>
internal sealed class Reconciliation
{
    private readonly IndexRecord index;
    private readonly OtherSide theirs;
    private readonly OurDays ourDays;
    private readonly ReturnKind kind;
    private readonly Dictionary<ReturnKind, List<GapDay>> gaps = [];
    private readonly Dictionary<ReturnKind, Dictionary<LocalDate, GapBreak>> gapBreaks = [];
    private readonly Dictionary<LocalDate, List<Cause>?> partsByDate = [];

    /// <param name="toleranceBp">Null leaves it to the rounding and the noise of the levels.</param>
    public Reconciliation(
        LedgerView view,
        IndexRecord index,
        List<DatedLevels> ours,
        OtherSide theirs,
        ReturnKind kind,
        decimal? toleranceBp
    )
    {
        this.index = index;
        this.theirs = theirs;
        this.kind = kind;
        ourDays = new OurDays(view, index.Id);
        foreach (var each in Enum.GetValues<ReturnKind>())
        {
            gaps[each] = GapDay.Pair(ours, each, theirs.LevelsOf(each));
            gapBreaks[each] = new BreakFinder(gaps[each], toleranceBp).Find().ToDictionary(found => found.Date);
        }

        Finder = new BreakFinder(Days, toleranceBp);
    }

    public List<GapDay> Days => gaps[kind];

    public BreakFinder Finder { get; }

    /// <summary>In date order.</summary>
    public async Task<List<Break>> BreaksAsync(LocalDate? from, LocalDate? through)
    {
        var dates = gapBreaks
            .Values.SelectMany(breaks => breaks.Keys)
            .Union(theirs.DaysWithFiles)
            .Intersect(Days.Select(day => day.Date));
        List<Break> found = [];
        foreach (var date in dates.Where(date => date.IsWithin(from, through)).Order())
        {
            if (await FindBreakAsync(date) is { } onDate)
                found.Add(onDate);
        }

        return found;
    }

    /// <summary>What the gap of price return is made of; null where their constituents are not known.</summary>
    public async Task<List<Cause>?> FindPartsAsync(LocalDate date)
    {
        if (partsByDate.TryGetValue(date, out var known))
            return known;

        List<Cause>? parts = null;
        if (
            !index.Rulebook.IsDerived
            && await theirs.FindHoldingsAsync(date) is { } holdings
            && await ourDays.FindAsync(date) is { } day
            && gaps[ReturnKind.Price].Find(gap => gap.Date == date) is { } levels
        )
        {
            parts = new BasketGap(day.AtClose(), index.Rulebook.Currency, holdings, levels).Parts();
        }

        partsByDate[date] = parts;
        return parts;
    }

    /// <summary>Price return first, and then what each other return type has beyond it.</summary>
    private async Task<Break?> FindBreakAsync(LocalDate date)
    {
        var ofPrices = gapBreaks[ReturnKind.Price].GetValueOrDefault(date);
        var found = await ExplainPriceReturnAsync(date, ofPrices);
        foreach (var each in new[] { ReturnKind.Total, ReturnKind.Net })
        {
            if (gapBreaks[each].GetValueOrDefault(date) is not { } gap || Beyond(gap, ofPrices) is not { } own)
                continue;

            // Two different indices have different dividends on most days, which is no news where prices are compared.
            if (each != kind && Finder.UsualChange is not null && !theirs.DaysWithFiles.Contains(date))
                continue;

            bool knowsPrices = gaps[ReturnKind.Price].Exists(day => day.Date == date);
            bool isOfDividends = knowsPrices && own.Kind is not (BreakKind.OneDayError or BreakKind.Drift);
            var suspects = await SuspectsAsync(own, each, knowsPrices);
            var explained = Break.Of(
                isOfDividends ? own with { Kind = BreakKind.Dividend } : own,
                each,
                suspects,
                areCertain: false
            );
            found = found?.And(explained) ?? explained;
        }

        return found;
    }

    /// <summary>The part of a break that price return does not have; null where it has all.</summary>
    private static GapBreak? Beyond(GapBreak gap, GapBreak? ofPrices)
    {
        if (ofPrices is null)
            return gap;

        double change = ((1 + gap.Change) / (1 + ofPrices.Change)) - 1;
        double margin = gap.Margin + ofPrices.Margin;
        return Math.Abs(change) > margin ? gap with { Change = change, Margin = margin } : null;
    }

    private async Task<Break?> ExplainPriceReturnAsync(LocalDate date, GapBreak? gap)
    {
        bool hasFile = theirs.DaysWithFiles.Contains(date);
        if ((gap is null && !hasFile) || await FindPartsAsync(date) is not { } parts)
        {
            return gap is null
                ? null
                : Break.Of(
                    gap,
                    ReturnKind.Price,
                    await SuspectsAsync(gap, ReturnKind.Price, isOfDividends: false),
                    areCertain: false
                );
        }

        var days = gaps[ReturnKind.Price];
        int place = days.FindIndex(day => day.Date == date);
        async Task<List<Cause>?> PartsAtAsync(int offset) =>
            days.ElementAtOrDefault(place + offset) is { } day ? await FindPartsAsync(day.Date) : null;

        var around = new PartsAround(await PartsAtAsync(-2), await PartsAtAsync(-1), parts, await PartsAtAsync(1));
        return gap is null ? around.BreakWithNoMove(date, isFirstDay: place == 0) : around.Explain(gap);
    }

    private async Task<List<Cause>> SuspectsAsync(GapBreak gap, ReturnKind of, bool isOfDividends)
    {
        var before = gaps[of].FindLast(day => day.Date < gap.Date);
        var today = gaps[of].Find(day => day.Date == gap.Date);
        if (before is not null && before.Theirs == today?.Theirs)
            return [new Cause("level", Id: null, gap.Change * GapDay.BasisPoints, "theirs repeats its last level")];

        if (await ourDays.FindAsync(gap.Date) is not { } day)
            return [];

        var suspects = new Suspects(gap, of, day, await ourDays.FindAsync(gap.Back)).Find(isOfDividends);
        bool followsAReview =
            !isOfDividends
            && await ourDays.FindAsync(day.Before.Date) is { Before.Divisor: > 0 } previous
            && Differences.ImplementsReview(previous);
        if (followsAReview && suspects.TrueForAll(suspect => suspect.Bp is null))
        {
            suspects.Insert(
                0,
                new Cause(
                    "review",
                    Id: null,
                    Bp: null,
                    $"theirs took another basket at our review of {day.Before.Date:R}"
                )
            );
        }

        return suspects;
    }
}
