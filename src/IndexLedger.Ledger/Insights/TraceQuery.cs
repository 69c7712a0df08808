using IndexLedger.Engine;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Market;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Audit;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Publishing;
using IndexLedger.Ledger.Queries;

namespace IndexLedger.Ledger.Insights;

/// <summary>
/// From a level back to the events that made it: the rules, the basket, the day's inputs, and each version of the day.
/// </summary>
public sealed record TraceQuery(string Index, LocalDate On) : IndexQuery(Index)
{
    private static readonly FactKind[] DailyInputs = [FactKind.Prices, FactKind.Actions, FactKind.Shares, FactKind.Fx];

    protected override LocalDate? Day => On;
    protected override bool NeedsBasket => false;

    protected override async Task<Report> AnswerAsync(Reading reading, IndexRecord index)
    {
        reading.Actor.MustBeStaff("trace a level");
        var day = await reading.DayAsync(index, On);
        if (day.Stamp.Basis is not { } basis)
        {
            throw new RefusalException(
                $"Event {day.Stamp.Position} names no position for its facts. Run 'indexledger verify'."
            );
        }
        var asCalculated = reading.View.At(basis.Facts);

        List<(string Part, RecordedEvent Event)> lines = [];
        void Add(string part, IEnumerable<RecordedEvent> events) =>
            lines.AddRange(events.Select(recorded => (part, recorded)));

        Add("rules", await RulesAsync(asCalculated, day.Date));
        foreach (string underlying in index.Rulebook.Underlyings)
            Add("underlying", await EventsOfDayAsync<LevelPublished>(asCalculated, underlying, day.Date));
        if (!index.Rulebook.IsDerived)
            Add("basket", await LastReconstitutionAsync(reading, day.Date));
        Add("input", await InputsAsync(asCalculated, day.Day));
        Add("earlier version", await EarlierLevelsAsync(reading.View, day));
        if (basis.Case is { } number)
            Add("decision", await reading.View.ListAsync(StreamRange.Only(Streams.Case(Index, number))));
        Add("determination", day.Events);

        var log = AuditLogQuery.Table(lines.Select(line => (line.Event.Stamp, Sentences.Of(line.Event))));
        var rows = log.Rows.Zip(lines, object?[] (row, line) => [line.Part, .. row]);
        string provenance =
            $"Made from the facts known at position {basis.Facts}, under rulebook version {basis.Rulebook}, "
            + $"by engine version {basis.Engine}.";
        return new Report(
            $"{Index}: the events behind the level of {day.Date:R}",
            [new Column("part"), .. log.Columns],
            [.. rows]
        )
        {
            Notes = [provenance],
        };
    }

    private static async Task<IEnumerable<RecordedEvent>> EventsOfDayAsync<T>(
        LedgerView view,
        string index,
        LocalDate date
    )
    {
        var day = await History.LastAsync(view, index, date);
        return day?.Events.Where(recorded => recorded.Is<T>()) ?? [];
    }

    /// <summary>
    /// The events that state or correct a fact of that day about a holding or its currency, and the imports that
    /// brought them.
    /// </summary>
    private static async Task<IEnumerable<RecordedEvent>> InputsAsync(LedgerView view, IndexDay day)
    {
        var previous = day.Before.HasStarted() ? day.Before.Date : day.Date.PlusDays(-1);
        Holding[] holdings = [.. day.Before.Basket.Holdings, .. day.After.Basket.Holdings];
        HashSet<string> subjects =
        [
            .. holdings.Select(holding => holding.Id),
            .. holdings.Select(holding => Currencies.Unit(holding.Currency).Major),
        ];

        bool IsInput(RecordedEvent recorded)
        {
            if (recorded.Data is PriceBatch batch && batch.Date != day.Date)
                return false;
            var keys = FactEvents.Changes(recorded.Data).Select(change => change.Key);
            return keys.Any(key => previous < key.Date && key.Date <= day.Date && subjects.Contains(key.Subject));
        }

        string[] prefixes = [Streams.Dividends, .. DailyInputs.Select(Streams.FactsOf)];
        StreamRange[] streams = [.. prefixes.Select(prefix => StreamRange.Months(prefix, previous, day.Date))];
        var facts = await view.Read(new EventQuery(streams)).Where(IsInput).ToListAsync(view.Cancellation);

        List<RecordedEvent> imports = [];
        foreach (long commit in facts.Select(recorded => recorded.Stamp.Commit).Distinct())
        {
            if (await view.At(commit).LastAsync(StreamRange.Under(Streams.Imports)) is { } import)
                imports.Add(import);
        }
        return facts.Concat(imports).OrderBy(recorded => recorded.Position);
    }

    private async Task<IEnumerable<RecordedEvent>> RulesAsync(LedgerView view, LocalDate date)
    {
        var events = await view.ListAsync(StreamRange.Only(Streams.Index(Index)));
        long retired = Retirements.LastIn(events);
        return events
            .Where(recorded => recorded.Position > retired)
            .Where(recorded => recorded.Data is IndexCreated || (recorded.Data as RulingAdopted)?.Date <= date);
    }

    private async Task<IEnumerable<RecordedEvent>> LastReconstitutionAsync(Reading reading, LocalDate date)
    {
        var earlierDays = await reading.SummariesAsync(Index, through: date.PlusDays(-1));
        var reviewDay = earlierDays.FindLast(day => day.Implemented is not null);
        return reviewDay is null
            ? []
            : await EventsOfDayAsync<BasketReconstituted>(reading.View, Index, reviewDay.Date);
    }

    private async Task<IEnumerable<RecordedEvent>> EarlierLevelsAsync(LedgerView view, PublishedDay day)
    {
        var month = await view.ListAsync(StreamRange.Months(Streams.Days(Index), day.Date, day.Date));
        return month.Where(recorded =>
            recorded.Data is LevelPublished level && level.Date == day.Date && recorded.Stamp.Commit < day.Stamp.Commit
        );
    }
}
