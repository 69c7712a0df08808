using System.ComponentModel;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Market;
using IndexLedger.Ledger.Events;

namespace IndexLedger.Ledger.Facts;

/// <summary>Loads the market that a view of the ledger knows, and keeps the last one for the next index or day that fits in it.</summary>
public sealed class Markets : IDisposable
{
    private const int EventsParsedAtOnce = 16;

    private static readonly StreamRange[] Long = StreamsOf(
        FactKind.Securities,
        FactKind.Actions,
        FactKind.Shares,
        FactKind.Members
    );

    // A fact of these kinds holds until the next, however old it is.
    private static readonly StreamRange[] Standing =
    [
        .. Long,
        .. StreamsOf(FactKind.Withholding, FactKind.Adjustments),
        .. CalendarStreams,
    ];

    private readonly SemaphoreSlim loading = new(1);
    private (string Facts, LocalDate From, LocalDate Through, MarketData Market)? kept;
    private Markets? earlier;

    /// <summary>How much to load past what is asked for, where the next questions will be about later days.</summary>
    public int YearsAhead { get; init; }

    /// <summary>For the facts as they were before a correction, which every index compares with.</summary>
    public Markets Earlier => LazyInitializer.EnsureInitialized(ref earlier, () => new());

    public static StreamRange[] CalendarStreams =>
        [StreamRange.Under(Streams.AdoptedCalendars), .. StreamsOf(FactKind.Calendars, FactKind.Closures)];

    /// <summary>With the prices, dividends, fields and rates of whole months from <paramref name="from"/> through <paramref name="through"/>, or more.</summary>
    public async Task<MarketData> GetAsync(LedgerView view, LocalDate from, LocalDate through)
    {
        (from, through) = (from.With(DateAdjusters.StartOfMonth), through.With(DateAdjusters.EndOfMonth));
        string facts =
            $"{(await view.LastAsync(StreamRange.Under(Streams.Imports)))?.Hash} {(await view.LastAsync(StreamRange.Under(Streams.AdoptedCalendars)))?.Hash}";
        await loading.WaitAsync(view.Cancellation);
        try
        {
            if (kept is { } last && last.Facts == facts && last.From <= from && through <= last.Through)
                return last.Market;
            if (YearsAhead > 0 && kept is { } other && other.Facts == facts && other.From > from.PlusYears(-YearsAhead))
                from = LocalDate.Min(from, other.From);
            (kept, through) = (null, through.PlusYears(YearsAhead));
            string[] dated =
            [
                Streams.FactsOf(FactKind.Prices),
                Streams.Dividends,
                Streams.FactsOf(FactKind.Fields),
                Streams.FactsOf(FactKind.Fx),
                Streams.FactsOf(FactKind.Rates),
            ];
            var market = await LoadAsync(
                view,
                [.. Standing, .. dated.Select(prefix => StreamRange.Months(prefix, from, through))]
            );
            kept = (facts, from, through, market);
            return market;
        }
        finally
        {
            loading.Release();
        }
    }

    /// <summary>A market of just the facts in <paramref name="streams"/>.</summary>
    public static async Task<MarketData> LoadAsync(LedgerView view, params IReadOnlyList<StreamRange> streams) =>
        (await FoldAsync(view, streams)).Build();

    /// <summary>As <see cref="LoadAsync"/>, for small streams that are read often. The market is shared.</summary>
    public static async Task<MarketData> LoadCachedAsync(LedgerView view, params IReadOnlyList<StreamRange> streams) =>
        FoldCache.GetOrFold(await view.ListCachedAsync(streams), events =>
            events
                .OrderBy(recorded => recorded.Stamp.Stream, StringComparer.Ordinal)
                .Select(recorded => recorded.Data)
                .Aggregate(new MarketBuilder(), Fold)
                .Build()
        );

    internal static async Task<MarketBuilder> FoldAsync(LedgerView view, IReadOnlyList<StreamRange> streams)
    {
        var builder = new MarketBuilder();
        // These are read whole for every market, so they are parsed once and kept. Each is a kind apart, so the order among them is free.
        var events = streams
            .Intersect(Long)
            .ToAsyncEnumerable()
            .SelectMany(async (kind, _) => (IEnumerable<RecordedEvent>)await view.ListCachedAsync(kind))
            .Concat(view.Read(new([.. streams.Except(Long)], ByStream: true)));
        // Events are parsed on other cores while the next are read, and folded in order.
        Queue<Task<object[]>> parsing = [];
        await foreach (var chunk in events.Chunk(EventsParsedAtOnce))
        {
            parsing.Enqueue(Task.Run(() => Array.ConvertAll(chunk, recorded => recorded.Data)));
            if (parsing.Count > 2 * Environment.ProcessorCount)
                await FoldNextAsync();
        }
        while (parsing.Count > 0)
            await FoldNextAsync();
        return builder;

        async Task FoldNextAsync() => _ = (await parsing.Dequeue()).Aggregate(builder, Fold);
    }

    public static StreamRange[] StreamsOf(params FactKind[] kinds) =>
        [.. kinds.Select(kind => StreamRange.Under(Streams.FactsOf(kind)))];

    /// <summary>The last day on which any security has a close; null where none has.</summary>
    public static async Task<LocalDate?> LastPricedAsync(LedgerView view)
    {
        if (await view.LastAsync(StreamRange.Under(Streams.FactsOf(FactKind.Prices))) is not { } last)
            return null;
        var month = await LoadCachedAsync(view, StreamRange.Only(last.Stamp.Stream));
        return month
            .Securities.Select(security => security.Prices)
            .Where(prices => prices.Count > 0)
            .Max(prices => (LocalDate?)prices.DateAt(prices.Count - 1))
            ?? Streams.MonthOf(last.Stamp.Stream).PlusDays(-1);
    }

    [EditorBrowsable(EditorBrowsableState.Never)]
    public static StreamRange[] Calendars => CalendarStreams;

    [EditorBrowsable(EditorBrowsableState.Never)]
    public static StreamRange[] Of(params FactKind[] kinds) => StreamsOf(kinds);

    [EditorBrowsable(EditorBrowsableState.Never)]
    public static Task<MarketData> RecallAsync(LedgerView view, params IReadOnlyList<StreamRange> streams) =>
        LoadCachedAsync(view, streams);

    public void Dispose()
    {
        loading.Dispose();
        earlier?.Dispose();
    }

    private static MarketBuilder Fold(MarketBuilder builder, object data)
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
                {
                    if (correction.Now is { } now)
                        builder.Set(now);
                    else
                        builder.Remove(correction.Was);
                }
                break;
            default:
                foreach (var fact in FactEvents.Stated(data))
                    builder.Set(fact);
                break;
        }
        return builder;
    }
}
