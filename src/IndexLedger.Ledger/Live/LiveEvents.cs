using IndexLedger.Engine;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Live;
using IndexLedger.Ledger.Events;

namespace IndexLedger.Ledger.Live;

internal sealed class LiveFeature : IFeature
{
    public IReadOnlyList<EventType> Events =>
        [
            new("live_levels_sent", typeof(LiveLevelsSent), IsBulky: true),
            new("wild_ticks_set_aside", typeof(WildTicksSetAside)),
        ];
}

/// <summary>The levels of one instant and trading day, in columns. No level is sent before it is recorded.</summary>
/// <param name="BasketsAt">The position at which the baskets at the open were read.</param>
/// <param name="TicksAt">The position at which the ticks were read.</param>
/// <param name="Indices">In ordinal order.</param>
internal sealed record LiveLevelsSent(
    LocalDate Date,
    Instant Time,
    long BasketsAt,
    long TicksAt,
    int Engine,
    string[] Indices,
    PriceList Levels,
    LiveStatus[] Statuses,
    PriceList Priced,
    PriceList Fresh
) : ILiveEvent
{
    public LiveValue At(int row) => new(Levels.Values[row], Statuses[row], Priced.Values[row], Fresh.Values[row]);

    public LiveValue? Find(string index) =>
        Array.BinarySearch(Indices, index, StringComparer.Ordinal) is >= 0 and var row ? At(row) : null;

    public string Describe(Stamp stamp) =>
        $"Sent {Words.Count(Indices.Length, "live level")} for {Time}, from the ticks at position {TicksAt}.";
}

internal sealed record WildTicksSetAside(LocalDate Date, WildTick[] Ticks) : ILiveEvent
{
    private const int MostListed = 3;

    public string Describe(Stamp stamp)
    {
        string[] ticks = [.. Ticks.Select(tick => $"{tick.Id} at {tick.Price}, against {tick.Expected}")];
        return $"Kept {Words.Count(Ticks.Length, "wild tick")} out of live levels: {Words.Some(ticks, MostListed)}.";
    }
}

/// <summary>Their names begin with t, which keeps them out of <see cref="Streams.NotFacts"/>. Dates are UTC.</summary>
internal static class LiveStreams
{
    private const string LevelsPrefix = "tick-levels/";
    private const string SetAsidePrefix = "tick-set-aside/";

    public static StreamRange AllLevels => StreamRange.Under(LevelsPrefix);

    public static string Levels(Instant time)
    {
        var utc = time.InUtc();
        return $"{LevelsPrefix}{utc.Date.Iso()}/{utc.Hour:00}-{utc.Minute:00}";
    }

    public static StreamRange Levels(Instant from, Instant through) => new(Levels(from), Levels(through));

    public static string SetAside(LocalDate date) => SetAsidePrefix + date.Iso();

    public static StreamRange SetAside(Interval period) =>
        new(SetAside(period.Start.InUtc().Date), SetAside(period.End.InUtc().Date));

    /// <summary>A trading day lies within this in every time zone.</summary>
    public static Interval Around(LocalDate date)
    {
        var midnight = date.AtMidnight().InUtc().ToInstant();
        return new Interval(midnight - Duration.FromHours(14), midnight + Duration.FromHours(36));
    }
}
