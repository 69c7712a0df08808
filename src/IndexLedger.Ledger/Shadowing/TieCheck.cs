using IndexLedger.Engine;
using IndexLedger.Engine.Calendars;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Doubts;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Publishing;

namespace IndexLedger.Ledger.Shadowing;

/// <summary>Sets each day of a tied index against its series. It is asked about the days in order.</summary>
/// <param name="ours">The days before the first that it is asked about.</param>
internal sealed class TieCheck(IndexTied tie, IReadOnlyDictionary<LocalDate, decimal> theirs, List<DatedLevels> ours)
{
    // Enough to know which gap stands.
    private const int DaysBefore = 31;

    public bool Holds => tie.Holds;

    /// <returns>Null for an index that is not tied.</returns>
    public static async Task<TieCheck?> LoadAsync(LedgerView view, string index, LocalDate from)
    {
        if (await IndexTied.FindAsync(view, index) is not { } tie)
            return null;

        var earlier = await History.DaysAsync(view, index, from.PlusDays(-DaysBefore), from.PlusDays(-1));
        var theirs = (await ImportedLevels.LoadAsync(view)).Of(tie.Series);
        return new TieCheck(tie, theirs, earlier.ConvertAll(day => new DatedLevels(day.Date, day.Day.Level.Levels)));
    }

    public Doubt? DoubtOf(IndexDay day, TradingCalendar calendar)
    {
        ours.RemoveAll(earlier => earlier.Date < day.Date.PlusDays(-DaysBefore));
        ours.Add(new DatedLevels(day.Date, day.Level.Levels));
        if (day.Date < tie.Date || !calendar.IsOpen(day.Date))
            return null;

        return theirs.ContainsKey(day.Date) ? FindBreak(day) : FindLack(day.Date);
    }

    private Doubt? FindBreak(IndexDay day)
    {
        var gaps = GapDay.Pair(ours, tie.Return, theirs);

        // With no earlier day to go by, the two should agree.
        if (gaps is [var only])
            gaps.Insert(0, new GapDay(only.Date.PlusDays(-1), Ours: 1, Theirs: 1, Rounding: 0));

        if (new BreakFinder(gaps, tie.ToleranceBp).Find().Find(found => found.Date == day.Date) is not { } gap)
            return null;

        var (_, ourLevel, theirLevel, _) = gaps[^1];
        var explained = Break.Of(
            gap,
            tie.Return,
            new Suspects(gap, tie.Return, day, next: null).Find(isOfDividends: false),
            areCertain: false
        );
        string text = $"The series {tie.Series} has {theirLevel}, and the index {ourLevel:0.####}. {explained.Text}";
        return new Doubt(
            day.Date,
            DoubtKind.ShadowBreak,
            Id: null,
            DoubtList.InBasisPoints(gap.Change),
            DoubtMeasure.Level,
            text
        )
        {
            Evidence =
            [
                $"{Words.Name(DoubtKind.ShadowBreak)} {tie.Series} {theirLevel} {Precision.Official(ourLevel)}",
            ],
        };
    }

    /// <summary>A series that has a later level was on holiday.</summary>
    private Doubt? FindLack(LocalDate date)
    {
        if (!tie.Holds || theirs.Keys.LastOrDefault() > date)
            return null;

        string text = $"The series {tie.Series}, to which the index is tied, has no level for this day yet.";
        return new Doubt(
            date,
            DoubtKind.MissingShadow,
            Id: null,
            (decimal)GapDay.BasisPoints,
            DoubtMeasure.Weight,
            text
        )
        {
            Evidence = [$"{Words.Name(DoubtKind.MissingShadow)} {tie.Series}"],
        };
    }
}
