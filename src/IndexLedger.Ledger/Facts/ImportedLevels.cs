using IndexLedger.Engine;
using IndexLedger.Engine.Facts;
using IndexLedger.Ledger.Events;

namespace IndexLedger.Ledger.Facts;

/// <summary>Somebody else's published levels, by series.</summary>
internal sealed class ImportedLevels
{
    private readonly Dictionary<string, SortedList<LocalDate, decimal>> bySeries = [];

    public List<string> Names =>
        [
            .. bySeries
                .Where(series => series.Value.Count > 0)
                .Select(series => series.Key)
                .Order(StringComparer.Ordinal),
        ];

    public static async Task<ImportedLevels> LoadAsync(LedgerView view) =>
        FoldCache.GetOrFold(await view.ListCachedAsync(Markets.StreamsOf(FactKind.Levels)), Fold);

    /// <summary>In date order; empty where there is no such series.</summary>
    public IReadOnlyDictionary<LocalDate, decimal> Of(string? series) => bySeries.GetValueOrDefault(series ?? "") ?? [];

    /// <exception cref="NotFoundException">There is no such series.</exception>
    public IReadOnlyDictionary<LocalDate, decimal> Require(string series)
    {
        if (Of(series) is { Count: > 0 } levels)
            return levels;

        string known = Names.Count > 0 ? $" The ledger has: {Words.Some(Names)}." : "";
        throw new NotFoundException($"There is no series '{series}'. Import its levels (date, series, level).{known}");
    }

    private static ImportedLevels Fold(IReadOnlyList<RecordedEvent> events)
    {
        var levels = new ImportedLevels();
        foreach (var (key, fact) in events.SelectMany(recorded => FactEvents.Changes(recorded.Data)))
        {
            var series = levels.bySeries.GetOrAdd(key.Subject);
            if (fact is SeriesLevel stated)
                series[key.Date] = stated.Level;
            else
                series.Remove(key.Date);
        }

        return levels;
    }
}
