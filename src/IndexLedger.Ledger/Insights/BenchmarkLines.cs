using IndexLedger.Ledger.Publishing;
using IndexLedger.Ledger.Queries;

namespace IndexLedger.Ledger.Insights;

/// <summary>What a page needs to draw a benchmark beside an index.</summary>
public static class BenchmarkLines
{
    /// <summary>All that this reader may compare with.</summary>
    public static Task<List<string>> NamesAsync(Reading reading) => Benchmark.NamesAsync(reading);

    /// <summary>
    /// Its total return on each of an index's days, scaled to meet the index's on the first that both have. Null on a
    /// day that it does not cover.
    /// </summary>
    public static async Task<List<decimal?>> RebasedAsync(Reading reading, string name, IReadOnlyList<DaySummary> days)
    {
        var benchmark = await Benchmark.LoadAsync(reading, name);
        var levels = days.Select(day =>
                InheritedLevels.LevelOf(day, each => each.TotalReturn) is null
                    ? null
                    : benchmark.LevelsOn(day.Date)?.TotalReturn
            )
            .ToList();
        int first = levels.FindIndex(level => level > 0);
        if (first < 0)
            return levels;
        return levels.ConvertAll(level => level / levels[first] * days[first].Levels.TotalReturn);
    }
}
