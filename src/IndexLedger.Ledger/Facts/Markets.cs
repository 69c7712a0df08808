using System.ComponentModel;
using IndexLedger.Engine.Calendars;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Market;
using IndexLedger.Ledger.Events;

namespace IndexLedger.Ledger.Facts;

/// <summary>
/// Loads the market that a view of the ledger knows, and keeps the last one for the next index or day that fits in it.
/// </summary>
public sealed class Markets : IDisposable
{
    /// <summary>How much market a long calculation holds at once, beside the history that reviews read.</summary>
    internal const int YearsAtOnce = 6;

    private const int EventsParsedAtOnce = 16;

    /// <summary>These are read whole for every market, so they are parsed once and kept.</summary>
    private static readonly StreamRange[] CachedStreams = StreamsOf(
        FactKind.Securities,
        FactKind.Actions,
        FactKind.Shares,
        FactKind.Members,
        FactKind.Baskets
    );

    /// <summary>A fact of these kinds holds until the next, however old it is.</summary>
    private static readonly StreamRange[] StandingStreams =
    [
        .. CachedStreams,
        .. StreamsOf(FactKind.Withholding, FactKind.Adjustments),
        .. CalendarStreams,
    ];

    /// <summary>Of these, only the months asked for are read.</summary>
    private static readonly string[] DatedPrefixes =
    [
        Streams.FactsOf(FactKind.Prices),
        Streams.Dividends,
        Streams.FactsOf(FactKind.Fields),
        Streams.FactsOf(FactKind.Fx),
        Streams.FactsOf(FactKind.Rates),
    ];

    private readonly SemaphoreSlim loading = new(initialCount: 1);
    private LoadedMarket? last;
    private Markets? earlier;

    public static StreamRange[] CalendarStreams =>
        [StreamRange.Under(Streams.AdoptedCalendars), .. StreamsOf(FactKind.Calendars, FactKind.Closures)];

    /// <summary>A supplied basket is a universe too.</summary>
    internal static StreamRange[] UniverseStreams => StreamsOf(FactKind.Members, FactKind.Baskets);

    /// <summary>How much to load past what is asked for, where the next questions will be about later days.</summary>
    public int YearsAhead { get; init; }

    /// <summary>Nothing dated earlier is loaded, whatever is asked for.</summary>
    internal LocalDate? FirstMonth { get; init; }

    /// <summary>For the facts as they were before a correction, which every index compares with.</summary>
    public Markets Earlier => LazyInitializer.EnsureInitialized(ref earlier, () => new Markets());

    /// <summary>
    /// With the prices, dividends, fields and rates of whole months from <paramref name="from"/> through
    /// <paramref name="through"/>, or more.
    /// </summary>
    public async Task<MarketData> GetAsync(LedgerView view, LocalDate from, LocalDate through)
    {
        from = LocalDate.Max(from, FirstMonth ?? from).With(DateAdjusters.StartOfMonth);
        through = through.With(DateAdjusters.EndOfMonth);
        var version = await FactsVersion.OfAsync(view);
        await loading.WaitAsync(view.Cancellation);
        try
        {
            if (last?.Version == version)
            {
                if (last.From <= from && through <= last.Through)
                    return last.Market;
                bool startedRecently = YearsAhead > 0 && last.From > from.PlusYears(-YearsAhead);
                if (startedRecently)
                    from = LocalDate.Min(from, last.From);
            }
            through = through.PlusYears(YearsAhead);

            // Let go first, so that two markets are not in memory at once.
            last = null;
            var datedStreams = DatedPrefixes.Select(prefix => StreamRange.Months(prefix, from, through));
            var market = await LoadAsync(
                view,
                [.. StandingStreams, .. await StreamsForRightsAsync(view, from), .. datedStreams]
            );
            last = new LoadedMarket(version, from, through, market);
            return market;
        }
        finally
        {
            loading.Release();
        }
    }

    /// <summary>A market of just the facts in <paramref name="streams"/>.</summary>
    public static async Task<MarketData> LoadAsync(LedgerView view, params IReadOnlyList<StreamRange> streams)
    {
        var builder = await FoldAsync(view, streams);
        return builder.Build();
    }

    /// <summary>As <see cref="LoadAsync"/>, for small streams that are read often. The market is shared.</summary>
    public static async Task<MarketData> LoadCachedAsync(LedgerView view, params IReadOnlyList<StreamRange> streams)
    {
        var events = await view.ListCachedAsync(streams);
        return FoldCache.GetOrFold(events, BuildByStream);
    }

    public static StreamRange[] StreamsOf(params FactKind[] kinds) =>
        [.. kinds.Select(kind => StreamRange.Under(Streams.FactsOf(kind)))];

    /// <summary>The last day on which any security has a close; null where none has.</summary>
    public static async Task<LocalDate?> LastPricedAsync(LedgerView view)
    {
        var lastEvent = await view.LastAsync(StreamRange.Under(Streams.FactsOf(FactKind.Prices)));
        if (lastEvent is null)
            return null;

        string lastStream = lastEvent.Stamp.Stream;
        var month = await LoadCachedAsync(view, StreamRange.Only(lastStream));
        var series = month.Securities.Select(security => security.Prices).Where(prices => prices.Count > 0);
        var lastClose = series.Max(prices => (LocalDate?)prices.DateAt(prices.Count - 1));
        // There is none where all of that month's closes were withdrawn.
        return lastClose ?? Streams.MonthOf(lastStream).PlusDays(-1);
    }

    public void Dispose()
    {
        loading.Dispose();
        earlier?.Dispose();
    }

    [EditorBrowsable(EditorBrowsableState.Never)]
    public static StreamRange[] Calendars => CalendarStreams;

    [EditorBrowsable(EditorBrowsableState.Never)]
    public static StreamRange[] Of(params FactKind[] kinds) => StreamsOf(kinds);

    [EditorBrowsable(EditorBrowsableState.Never)]
    public static Task<MarketData> RecallAsync(LedgerView view, params IReadOnlyList<StreamRange> streams) =>
        LoadCachedAsync(view, streams);

    internal static async Task<TradingCalendar> LoadCalendarAsync(LedgerView view, string name)
    {
        var calendars = await LoadCachedAsync(view, CalendarStreams);
        return calendars.Calendar(name);
    }

    /// <summary>Reads and parses what every market will need, for a caller with other work to do meanwhile.</summary>
    internal static async Task ReadAheadAsync(LedgerView view)
    {
        foreach (var kind in CachedStreams)
        {
            foreach (var recorded in await view.ListCachedAsync(kind))
                _ = recorded.Data;
        }
    }

    /// <summary>Events are parsed on other cores while the next are read, and folded in order.</summary>
    internal static async Task<MarketBuilder> FoldAsync(LedgerView view, IReadOnlyList<StreamRange> streams)
    {
        var builder = new MarketBuilder();
        int mostChunksWaiting = 2 * Environment.ProcessorCount;
        Queue<Task<object[]>> parsing = [];
        await foreach (var chunk in ReadAsync(view, streams).Chunk(EventsParsedAtOnce))
        {
            parsing.Enqueue(Task.Run(() => Array.ConvertAll(chunk, recorded => recorded.Data)));
            if (parsing.Count > mostChunksWaiting)
                ApplyAll(builder, await parsing.Dequeue());
        }
        while (parsing.Count > 0)
            ApplyAll(builder, await parsing.Dequeue());
        return builder;
    }

    private static async IAsyncEnumerable<RecordedEvent> ReadAsync(LedgerView view, IReadOnlyList<StreamRange> streams)
    {
        // Each of these is a kind apart, so the order among them is free.
        foreach (var kind in streams.Intersect(CachedStreams))
        {
            foreach (var recorded in await view.ListCachedAsync(kind))
                yield return recorded;
        }
        await foreach (var recorded in view.Read(new EventQuery([.. streams.Except(CachedStreams)], ByStream: true)))
            yield return recorded;
    }

    private static MarketData BuildByStream(IReadOnlyList<RecordedEvent> events)
    {
        var builder = new MarketBuilder();
        foreach (var recorded in events.OrderBy(recorded => recorded.Stamp.Stream, StringComparer.Ordinal))
            Apply(builder, recorded.Data);
        return builder.Build();
    }

    private static void ApplyAll(MarketBuilder builder, object[] events)
    {
        foreach (object data in events)
            Apply(builder, data);
    }

    private static void Apply(MarketBuilder builder, object data)
    {
        switch (data)
        {
            case PriceBatch prices:
                builder.Add(prices);
                break;
            case FieldBatch fields:
                builder.Add(fields);
                break;
            case FactsCorrected corrected:
                foreach (var correction in corrected.Corrections)
                    correction.ApplyTo(builder);
                break;
            default:
                foreach (var fact in FactEvents.Stated(data))
                    builder.Set(fact);
                break;
        }
    }

    /// <summary>The earlier closes and rates that tell whether old rights issues added shares.</summary>
    private async Task<List<StreamRange>> StreamsForRightsAsync(LedgerView view, LocalDate from)
    {
        var actionsAndCounts = await RightsIssuers.LoadAsync(view);
        var months = RightsHistory.MonthsBefore(from, actionsAndCounts).Select(month => month.OnDayOfMonth(1));
        List<StreamRange> streams = [];
        foreach (var month in months.Where(month => FirstMonth is null || month >= FirstMonth))
        {
            streams.Add(StreamRange.Months(Streams.FactsOf(FactKind.Prices), month, month));
            streams.Add(StreamRange.Months(Streams.FactsOf(FactKind.Fx), month, month));
        }
        return streams;
    }

    private sealed record LoadedMarket(FactsVersion Version, LocalDate From, LocalDate Through, MarketData Market);

    /// <summary>Two views have the same facts if their last import and last adopted calendar are the same.</summary>
    private sealed record FactsVersion(string? ImportHash, string? CalendarHash)
    {
        public static async Task<FactsVersion> OfAsync(LedgerView view)
        {
            var import = await view.LastAsync(StreamRange.Under(Streams.Imports));
            var calendar = await view.LastAsync(StreamRange.Under(Streams.AdoptedCalendars));
            return new FactsVersion(import?.Hash, calendar?.Hash);
        }
    }
}
