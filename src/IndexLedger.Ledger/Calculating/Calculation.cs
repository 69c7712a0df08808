using IndexLedger.Engine;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Levels;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Publishing;
using IndexLedger.Ledger.Recalculation;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Users;

namespace IndexLedger.Ledger.Calculating;

/// <summary>Takes some indices up to a date. They share one market, and one that stops holds up no other.</summary>
/// <param name="untilPricesEnd">True where it is no fault that an index's own prices end before <paramref name="through"/>.</param>
internal sealed class Calculation(
    LedgerStore ledger,
    Markets markets,
    Actor actor,
    LocalDate through,
    bool untilPricesEnd,
    IWorkProgress progress,
    CancellationToken cancellation
)
{
    /// <summary>How much market is in memory at once, beside the history that reviews read.</summary>
    private const int YearsPerMarket = 6;

    /// <summary>How much one transaction publishes, and so the most that a kill can cost.</summary>
    private const int YearsPerCommit = 1;

    private readonly List<Progress> all = [];

    /// <summary>True for the daily run, which holds a doubtful day.</summary>
    public bool Unattended { get; init; }

    public async Task<List<IndexCalculated>> RunAsync(IReadOnlyList<IndexRecord> indices)
    {
        var view = await ledger.ViewAsync(KnownAt.Now, cancellation);
        foreach (var index in indices)
            all.Add(new(index, await History.StateAsync(view, index.Id)));

        while (all.FindAll(index => !index.HasStopped && index.Reached < through) is [_, ..] behind)
        {
            var end = LocalDate.Min(through, behind.Min(index => index.Reached).PlusYears(YearsPerMarket));
            behind.RemoveAll(index => index.Reached >= end);
            await LoadMarketAsync(behind, end);
            foreach (var generation in behind.GroupBy(Depth).OrderBy(generation => generation.Key))
            {
                await Parallel.ForEachAsync(generation, cancellation, async (index, _) =>
                {
                    while (!index.HasStopped && index.Reached < end)
                        await PublishAsync(index, LocalDate.Min(end, index.Reached.PlusYears(YearsPerCommit)));
                });
            }
        }
        return all.ConvertAll(index => index.Result(through));
    }

    /// <summary>An index goes after those that it is built on.</summary>
    private int Depth(Progress index) =>
        all.Where(other => index.Record.Terms.Parents.Contains(other.Record.Id))
            .Select(parent => Depth(parent) + 1)
            .DefaultIfEmpty()
            .Max();

    private bool IsEndOfPrices(RefusalException? stop) =>
        stop is NoCloseException { PricesEnd: true }
        || (
            stop is ParentBehindException behind
            && all.Exists(parent => parent.Record.Id == behind.Parent && parent.Stop is null)
        );

    private async Task LoadMarketAsync(List<Progress> indices, LocalDate end)
    {
        var view = await ledger.ViewAsync(KnownAt.Now, cancellation);
        var start = end;
        foreach (var index in indices)
        {
            try
            {
                start = LocalDate.Min(
                    start,
                    await new Publisher(view, index.Record, markets).HistoryStartAsync(index.State, end)
                );
            }
            catch (RefusalException)
            {
                // The index meets the same refusal on the day that it concerns, and reports it then.
            }
        }
        await markets.GetAsync(view, start, end);
    }

    private async Task PublishAsync(Progress index, LocalDate last)
    {
        string id = index.Record.Id;
        (IndexState, Run)? published = null;
        while (published is null)
        {
            // No day is published on top of a correction that has not been assessed.
            await AssessCorrectionsHandler.AssessAsync(ledger, id, markets, cancellation);
            published = (await ledger.WriteAsync(actor, view => DecideAsync(view, id, last), cancellation)).Result;
        }
        var (state, run) = published.Value;

        index.State = run.Days is [.., var day] ? day.After : state;
        index.Reached = last;
        index.Days += run.Days.Count;
        index.Notices.AddRange(run.Days.SelectMany(published => published.Determinations).OfType<NoticeGiven>());
        index.HasStopped = run.Stop is not null;
        if (!(untilPricesEnd && IsEndOfPrices(run.Stop) && index.State.HasStarted()))
            index.Stop = run.Stop?.Message;
        progress.Report(
            id,
            Period.DaysBetween(index.Start, index.HasStopped ? through : last),
            Period.DaysBetween(index.Start, through)
        );
    }

    private async Task<Decision<(IndexState, Run)?>> DecideAsync(LedgerView view, string id, LocalDate last)
    {
        var record = await IndexRecord.GetAsync(view, id);
        if (await PendingCorrections.FindAsync(view, record) is not null)
            return new(null, []);
        var publisher = new Publisher(view, record, markets);
        var (state, run) = await publisher.NextAsync(last);
        (run, var hold) = await Gate.CheckAsync(view, record, publisher, state, run, Unattended);
        return new((state, run), [.. publisher.ToEvents(run.Days), .. hold is null ? [] : new[] { hold }])
        {
            Watches = [.. Streams.Defining(id), StreamRange.Only(Streams.Holds(id))],
            ConflictsWith = recorded =>
                PendingCorrections.FirstEffect(recorded) <= last
                || (!recorded.Is<ImportRecorded>() && Streams.IndexOf(recorded.Stamp.Stream) == id),
        };
    }

    private sealed class Progress(IndexRecord record, IndexState state)
    {
        public IndexRecord Record { get; } = record;
        public IndexState State { get; set; } = state;
        public LocalDate Start { get; } = StartOf(record, state);
        public LocalDate Reached { get; set; } = StartOf(record, state);
        public int Days { get; set; }
        public List<NoticeGiven> Notices { get; } = [];
        public bool HasStopped { get; set; }
        public string? Stop { get; set; }

        public IndexCalculated Result(LocalDate through) =>
            State.HasStarted()
                ? new(
                    Record.Id,
                    Days,
                    State.Date,
                    State.Levels,
                    Notices,
                    Stop,
                    Record.Rulebook.IsBackTested(State.Date)
                )
                : new(
                    Record.Id,
                    0,
                    null,
                    null,
                    Notices,
                    Stop ?? $"Its base date, {Record.Created.Date:R}, is after {through:R}, the last day to calculate."
                );

        private static LocalDate StartOf(IndexRecord record, IndexState state) =>
            state.HasStarted() ? state.Date : record.Created.Date.PlusDays(-1);
    }
}
