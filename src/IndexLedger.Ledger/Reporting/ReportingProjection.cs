using IndexLedger.Engine.Determinations;
using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Publishing;
using IndexLedger.Ledger.Storage;

namespace IndexLedger.Ledger.Reporting;

/// <summary>
/// Adds a version of each day, basket and case that a transaction changed. It folds them as the queries do. It is one
/// projection, so that all of its tables stand at one position.
/// </summary>
internal sealed class ReportingProjection : IAsyncProjection
{
    public string Name => "Reporting";

    public IReadOnlyList<Type> EventTypesRead =>
        [
            typeof(LevelPublished),
            typeof(LevelRetracted),
            typeof(CaseAssessed),
            typeof(ProposalMade),
            typeof(CaseClosed),
            typeof(CaseReopened),
            typeof(IndexRetired),
        ];

    public IReadOnlyList<string> Tables => [ReportingTables.Days, ReportingTables.Baskets, ReportingTables.Cases];

    public string Definition =>
        string.Join('\n', ReportingTables.Definition, ReportingViews.Definition(new AsyncProgress(this)));

    public async Task<List<TableRows>> ProjectAsync(TransactionPart part)
    {
        var isOfADay = part.Events.ToLookup(recorded => recorded.Data is Determination);
        List<TableRows> rows = [];
        foreach (var month in isOfADay[true].GroupBy(recorded => recorded.Stamp.Stream))
            rows.AddRange(await ProjectMonthAsync(part, [.. month]));
        foreach (string index in isOfADay[false].Select(recorded => Streams.IndexOf(recorded.Stamp.Stream)).Distinct())
            rows.Add(new TableRows(ReportingTables.Cases, await CaseRow.ChangedAsync(part, index)));
        return rows;
    }

    /// <param name="events">The levels and retractions of one index in one month.</param>
    private static async Task<TableRows[]> ProjectMonthAsync(TransactionPart part, List<RecordedEvent> events)
    {
        var stamp = events[0].Stamp;
        var index = await IndexRecord.GetAsync(part.Now, Streams.IndexOf(stamp.Stream));
        var dates = events.ConvertAll(recorded => ((Determination)recorded.Data).Date);
        var monthEnd = dates[0].With(DateAdjusters.EndOfMonth);
        var standing = await History.DaysAsync(part.After, index.Id, dates.Min(), monthEnd);

        List<DayRow> days = [];
        List<BasketRow> baskets = [];
        foreach (var date in dates)
        {
            var day = standing.Find(published => published.Date == date)?.Day;
            days.Add(DayRow.Of(index, date, day, stamp));
            if (!index.Rulebook.IsDerived)
                baskets.Add(BasketRow.Of(index, date, day, stamp.Commit));
        }

        var notRestated = standing.FindAll(published => published.Stamp.Commit != stamp.Commit);
        baskets.AddRange(await ChangedBasketsAsync(part, index, notRestated));
        return [new TableRows(ReportingTables.Days, days), new TableRows(ReportingTables.Baskets, baskets)];
    }

    /// <summary>A basket is folded from the month's earlier days, so restating those can change it too.</summary>
    private static async Task<IEnumerable<BasketRow>> ChangedBasketsAsync(
        TransactionPart part,
        IndexRecord index,
        List<PublishedDay> days
    )
    {
        if (days.Count == 0)
            return [];

        var earlier = await History.DaysAsync(part.Before, index.Id, days[0].Date, days[^1].Date);
        var earlierBaskets = earlier.ToDictionary(day => day.Date, day => day.Day.AtClose().Basket);
        bool HasChanged(PublishedDay day)
        {
            var was = earlierBaskets[day.Date];
            var now = day.Day.AtClose().Basket;
            return was.Cash != now.Cash || !was.Holdings.SequenceEqual(now.Holdings);
        }

        return days.Where(HasChanged).Select(day => BasketRow.Of(index, day.Date, day.Day, part.After.Position));
    }
}
