using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Levels;
using IndexLedger.Engine.Live;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Users;

namespace IndexLedger.Ledger.Live;

/// <summary>
/// Works out the levels that are due as each second begins, and records them. It keeps nothing that the ledger lacks,
/// so after any failure it is dropped, and a new one goes on.
/// </summary>
internal sealed class LiveCalculator(LedgerStore ledger, Action<string> warn)
{
    private const int MostWildTicksPerEvent = 5000;

    private readonly BoardKeeper keeper = new(warn);
    private readonly HashSet<string> overflowed = [];
    private Board? board;
    private long? lastSecond;

    public bool IsIdle => board?.Ticks is null;

    /// <inheritdoc cref="BoardKeeper.Settled"/>
    public Task Settled => keeper.Settled;

    /// <summary>Within a second it only takes in ticks, which leaves less to do when the next begins.</summary>
    /// <returns>Whether anything was recorded.</returns>
    public async Task<bool> StepAsync(Instant now, CancellationToken cancellation)
    {
        long second = now.ToUnixTimeSeconds();
        if (second < lastSecond || (second == lastSecond && IsIdle))
            return false;
        long previous = lastSecond ?? second - 1;
        lastSecond = second;

        var time = Instant.FromUnixTimeSeconds(second);
        var view = await ledger.ViewAsync(KnownAt.Now, cancellation);
        if (second > previous)
            board = await keeper.GetAsync(view, time);
        if (board?.Ticks is not { } ticks)
            return false;
        if (view.Position < ticks.Position)
            throw new InvalidOperationException("The database was put back to an earlier state.");
        await ticks.CatchUpAsync(view, time);
        if (second == previous)
            return false;

        // A second that was missed makes its levels late, and does not lose them.
        var due = board.Lines.Where(line =>
            second / line.Open.Rules.EverySeconds > previous / line.Open.Rules.EverySeconds
        );
        List<PendingEvent> levels = [.. Batch(due, time, board.Position, view.Position)];
        if (levels.Count == 0 && ticks.Unrecorded.Count == 0)
            return false;
        var recorded = await ledger.WriteAsync(
            Actor.Policy,
            latest => DecideAsync(latest, levels, ticks, time),
            cancellation
        );
        ticks.Unrecorded.Clear();
        return recorded.Result;
    }

    /// <summary>While the work passes from one node to another both may try, and nothing is recorded twice.</summary>
    private static async Task<Decision<bool>> DecideAsync(
        LedgerView view,
        List<PendingEvent> levels,
        TickFollower ticks,
        Instant time
    )
    {
        var fromNowOn = LiveStreams.Levels(time, time + Duration.FromHours(1));
        var last = await view.LastAsync(fromNowOn);
        bool isNew = last is null || ((LiveLevelsSent)last.Data).Time < time;
        await ticks.RecallWildTicksAsync(view);
        List<PendingEvent> events = [.. SetAside(ticks.Unrecorded), .. isNew ? levels : []];
        return new Decision<bool>(events.Count > 0, events) { Watches = [fromNowOn, ticks.SetAsideStreams] };
    }

    private static IEnumerable<PendingEvent> SetAside(List<WildTick> ticks) =>
        from day in ticks.GroupBy(tick => tick.Time.InUtc().Date)
        from chunk in day.Chunk(MostWildTicksPerEvent)
        select new PendingEvent(LiveStreams.SetAside(day.Key), new WildTicksSetAside(day.Key, chunk));

    private IEnumerable<PendingEvent> Batch(IEnumerable<BoardLine> due, Instant time, long basketsAt, long ticksAt)
    {
        foreach (var day in due.GroupBy(line => line.Open.Date))
        {
            List<string> indices = [];
            List<LiveValue> values = [];
            foreach (var line in day)
            {
                if (ValueOf(line, time) is not { } value)
                    continue;
                indices.Add(line.Index);
                values.Add(value);
            }
            if (values.Count == 0)
                continue;

            var sent = new LiveLevelsSent(
                day.Key,
                time,
                basketsAt,
                ticksAt,
                Calculator.EngineVersion,
                [.. indices],
                Levels: new PriceList([.. values.Select(value => value.Level)]),
                Statuses: [.. values.Select(value => value.Status)],
                Priced: new PriceList([.. values.Select(value => value.Priced)]),
                Fresh: new PriceList([.. values.Select(value => value.Fresh)])
            );
            yield return new PendingEvent(LiveStreams.Levels(time), sent);
        }
    }

    private LiveValue? ValueOf(BoardLine line, Instant time)
    {
        try
        {
            return line.Basket.At(time);
        }
        catch (ArithmeticException)
        {
            if (overflowed.Add(line.Index))
                warn($"{line.Index} has no live level at {time}: its ticks make a number too large to hold.");
            return null;
        }
    }
}
