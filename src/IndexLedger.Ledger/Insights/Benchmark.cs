using IndexLedger.Engine;
using IndexLedger.Engine.Determinations;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Queries;

namespace IndexLedger.Ledger.Insights;

/// <summary>What an index is compared with: another index, or an imported series of levels.</summary>
/// <param name="Levels">In date order, and never empty. A series has its one level in all three.</param>
internal sealed record Benchmark(
    string Name,
    bool IsIndex,
    IReadOnlyList<(LocalDate Date, double PriceReturn, double TotalReturn, double NetReturn)> Levels
)
{
    private const int NamesListed = 30;

    /// <summary>Long enough for any exchange's holidays.</summary>
    public const int MostDaysCarried = 10;

    private readonly LocalDate[] dates = [.. Levels.Select(day => day.Date)];

    /// <summary>A name that is both an index and a series means the index.</summary>
    /// <exception cref="NotFoundException">There is none of that name, or it has no level yet.</exception>
    public static async Task<Benchmark> LoadAsync(Reading reading, string name)
    {
        var indexIds = (await reading.IndicesAsync()).ConvertAll(index => index.Id);
        if (indexIds.Contains(name))
            return await OfIndexAsync(reading, name);

        var imported = await ImportedAsync(reading);
        if (imported.Of(name) is { Count: > 0 } series)
            return OfSeries(name, series);
        throw NotFound(reading, name, indexIds, imported.Names);
    }

    /// <summary>All that this reader may compare with: the indices, and then the series.</summary>
    public static async Task<List<string>> NamesAsync(Reading reading)
    {
        var indices = await reading.IndicesAsync();
        var imported = await ImportedAsync(reading);
        return [.. indices.Select(index => index.Id).Union(imported.Names)];
    }

    public bool HasLevelOn(LocalDate date) => Array.BinarySearch(dates, date) >= 0;

    /// <summary>The day's, or over a holiday the last before it. Null outside its history, and in a long gap.</summary>
    public IndexLevels? LevelsOn(LocalDate date)
    {
        if (date < dates[0] || date > dates[^1])
            return null;
        int found = Array.BinarySearch(dates, date);
        var day = Levels[found >= 0 ? found : ~found - 1];
        if (Period.DaysBetween(day.Date, date) > MostDaysCarried)
            return null;
        return new IndexLevels((decimal)day.PriceReturn, (decimal)day.TotalReturn, (decimal)day.NetReturn);
    }

    private static async Task<Benchmark> OfIndexAsync(Reading reading, string id)
    {
        var lastDay = await reading.LastDayAsync(id);
        var days = await reading.SummariesAsync(id, through: lastDay);
        var levels = days.ConvertAll(day =>
            (day.Date, (double)day.Levels.PriceReturn, (double)day.Levels.TotalReturn, (double)day.Levels.NetReturn)
        );
        return new Benchmark(id, IsIndex: true, levels);
    }

    private static Benchmark OfSeries(string name, IReadOnlyDictionary<LocalDate, decimal> series)
    {
        var levels = series.Select(day => (day.Key, (double)day.Value, (double)day.Value, (double)day.Value));
        return new Benchmark(name, IsIndex: false, [.. levels]);
    }

    /// <summary>They are licensed inputs, as closes are, so a reader has none.</summary>
    private static async Task<ImportedLevels> ImportedAsync(Reading reading) =>
        reading.Actor.IsStaff ? await ImportedLevels.LoadAsync(reading.View) : new ImportedLevels();

    private static NotFoundException NotFound(Reading reading, string name, List<string> indices, List<string> series)
    {
        List<string> sentences = [$"There is no benchmark '{name}' at position {reading.View.Position}."];
        if (indices.Count > 0)
            sentences.Add($"Indices: {Words.Some(indices, NamesListed)}.");
        if (series.Count > 0)
            sentences.Add($"Imported series: {Words.Some(series, NamesListed)}.");
        else if (reading.Actor.IsStaff)
            sentences.Add("For somebody else's levels, import a file with the columns date, series, level.");
        return new NotFoundException(string.Join(' ', sentences));
    }
}
