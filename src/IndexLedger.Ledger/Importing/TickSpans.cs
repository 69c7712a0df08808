using IndexLedger.Engine.Facts;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;

namespace IndexLedger.Ledger.Importing;

/// <summary>
/// The times that each event of the latest minutes of ticks covers. A feed adds to the same minute again and again,
/// and a busy minute is too large to keep, or to read for each batch.
/// </summary>
internal sealed class TickSpans
{
    /// <summary>An import of more minutes than this is a history, and is not followed.</summary>
    public const int MostMinutes = 8;

    private readonly Lock gate = new();
    private readonly OrderedDictionary<string, Minute> minutes = [];

    /// <returns>The position of the minute's first event that may hold a tick of those times; null for none.</returns>
    public async Task<long?> FindOverlapAsync(LedgerView view, string stream, TickSpan given)
    {
        var minute = Recall(stream);
        if (minute.Through < view.Position)
        {
            List<(long, TickSpan)> events = [.. minute.Events];
            await foreach (var recorded in view.Read(new EventQuery([StreamRange.Only(stream)], minute.Through)))
                events.Add((recorded.Position, SpanOf(recorded.Data)));
            minute = new Minute(view.Position, events);
            Keep(stream, minute);
        }

        var overlapping = minute.Events.Where(each => each.Position <= view.Position && each.Span.Overlaps(given));
        return overlapping.Min(each => (long?)each.Position);
    }

    private static TickSpan SpanOf(object data) =>
        data switch
        {
            TickBatch batch => TickSpan.Of(batch.Times),
            FactsCorrected corrected => TickSpan.Of(corrected.Corrections.Select(correction => correction.Was)),
            _ => TickSpan.Always,
        };

    private Minute Recall(string stream)
    {
        lock (gate)
            return minutes.GetValueOrDefault(stream) ?? new Minute(Through: 0, Events: []);
    }

    private void Keep(string stream, Minute minute)
    {
        lock (gate)
        {
            minutes.Remove(stream);
            minutes.Add(stream, minute);
            if (minutes.Count > MostMinutes)
                minutes.RemoveAt(0);
        }
    }

    private sealed record Minute(long Through, IReadOnlyList<(long Position, TickSpan Span)> Events);
}

/// <summary>The first and last times of some ticks, as a <see cref="TickBatch"/> counts them.</summary>
internal readonly record struct TickSpan(long First, long Last)
{
    public static TickSpan Always => new(long.MinValue, long.MaxValue);

    /// <summary>Where there are none, it overlaps no batch.</summary>
    public static TickSpan Of(long[] times) =>
        times.Length == 0 ? new TickSpan(long.MaxValue, long.MinValue) : new TickSpan(times.Min(), times.Max());

    public static TickSpan Of(IEnumerable<Fact> facts) =>
        Of([.. facts.OfType<Tick>().Select(tick => tick.Time.ToUnixTimeTicks())]);

    public bool Overlaps(TickSpan other) => First <= other.Last && other.First <= Last;
}
