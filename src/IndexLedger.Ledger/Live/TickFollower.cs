using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Live;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;

namespace IndexLedger.Ledger.Live;

/// <summary>Feeds the ledger's ticks to the tape of some indices, and collects the wild ones.</summary>
internal sealed class TickFollower(IReadOnlyCollection<LiveOpen> opens)
{
    private readonly Interval period = new(opens.Min(open => open.Day.Start), opens.Max(open => open.Day.End));
    private readonly HashSet<WildTick> known = [];
    private long recalledThrough;

    public Tape Tape { get; } = new(opens.SelectMany(open => open.Quotes));
    public long Position { get; private set; }

    /// <summary>Wild ticks that are not on the record yet.</summary>
    public List<WildTick> Unrecorded { get; } = [];

    public StreamRange SetAsideStreams => LiveStreams.SetAside(period);

    public bool Covers(IEnumerable<LiveOpen> others) => others.SelectMany(open => open.Quotes).All(Tape.Has);

    /// <summary>So that no tick is set aside twice, by this node or another.</summary>
    public async Task RecallWildTicksAsync(LedgerView view)
    {
        if (Unrecorded.Count == 0)
            return;
        var events = await view.ListAsync(new EventQuery([SetAsideStreams], After: recalledThrough));
        recalledThrough = view.Position;
        var recorded = events.SelectMany(each => ((WildTicksSetAside)each.Data).Ticks).ToHashSet();
        known.UnionWith(recorded);
        Unrecorded.RemoveAll(recorded.Contains);
    }

    /// <summary>Neither the position nor the time may be earlier than the last.</summary>
    public async Task CatchUpAsync(LedgerView view, Instant time)
    {
        Tape.AdvanceTo(time);
        while (!await TryReadOnAsync(view))
        {
            Tape.Rewind();
            Position = 0;
        }
        Position = view.Position;
    }

    /// <returns>False where a tick that a quote rests on was withdrawn.</returns>
    private async Task<bool> TryReadOnAsync(LedgerView view)
    {
        var streams = Streams.Ticks(period.Start.InUtc().Date, period.End.InUtc().Date);
        bool isSound = true;
        await foreach (var recorded in view.Read(new EventQuery([streams], After: Position)))
        {
            if (recorded.Data is TickBatch batch)
                Tape.Take(batch, recorded.Position, SetAside);
            else if (recorded.Data is FactsCorrected corrected)
                isSound &= TryApply(corrected, recorded.Position);
        }
        return isSound;
    }

    private bool TryApply(FactsCorrected corrected, long position)
    {
        bool isSound = true;
        foreach (var correction in corrected.Corrections)
        {
            if (correction.Now is Tick now)
                Tape.Correct(now, position);
            else if (correction.Was is Tick was)
                isSound &= Tape.TryWithdraw(was, position);
        }
        return isSound;
    }

    private void SetAside(WildTick tick)
    {
        if (known.Add(tick))
            Unrecorded.Add(tick);
    }
}
