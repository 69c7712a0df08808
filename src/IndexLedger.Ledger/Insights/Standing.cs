using IndexLedger.Engine.Calendars;
using IndexLedger.Engine.Determinations;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Publishing;

namespace IndexLedger.Ledger.Insights;

/// <summary>One index on the last day that it published.</summary>
/// <param name="Recent">A little over a year of days. Empty where nothing is published.</param>
public sealed record Standing(IndexRecord Index, IndexState State, IReadOnlyList<DaySummary> Recent)
{
    public IEnumerable<NoticeGiven> Breaches
    {
        get
        {
            var notices = Recent.Count > 0 ? Recent[^1].Notices : null;
            return notices?.Where(notice => notice.Kind == NoticeKind.LimitBreached) ?? [];
        }
    }

    /// <summary>Null where nothing is published.</summary>
    internal TradingCalendar? Calendar { get; init; }

    /// <summary>Whether it has a basket and more days to come.</summary>
    internal bool IsLive
    {
        get
        {
            bool hasCeased = Index.Terms.LastDay <= State.Date;
            return State.HasStarted() && !Index.Rulebook.IsDerived && !hasCeased;
        }
    }

    /// <summary>In price return, over whole months, as <c>performance</c> counts them.</summary>
    public decimal? ChangeOver(int months) =>
        Calendar is null ? null : ChangeSince(PeriodPerformance.StartOf(State.Date, months, Calendar));

    /// <summary>In price return, since the last close on or before <paramref name="date"/>.</summary>
    public decimal? ChangeSince(LocalDate date)
    {
        decimal? levelThen = Recent.LastOrDefault(day => day.Date <= date)?.Levels.PriceReturn;
        return levelThen > 0 ? (State.Levels.PriceReturn / levelThen) - 1 : null;
    }
}
