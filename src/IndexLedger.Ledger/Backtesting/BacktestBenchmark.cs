using IndexLedger.Engine;
using IndexLedger.Files.Rulebooks;
using IndexLedger.Ledger.Insights;
using IndexLedger.Ledger.Publishing;
using IndexLedger.Ledger.Queries;

namespace IndexLedger.Ledger.Backtesting;

/// <summary>What the variants are held against: levels in the ledger, or else one of themselves.</summary>
internal sealed class BacktestBenchmark(BacktestRequest request, string name, Benchmark? recorded, string? currency)
{
    /// <returns>Null where none was asked for.</returns>
    public static async Task<BacktestBenchmark?> FindAsync(
        Reading reading,
        BacktestRequest request,
        IReadOnlyList<Variant> variants
    )
    {
        if (request.Benchmark is not { } name)
            return null;
        try
        {
            var recorded = await Benchmark.LoadAsync(reading, name);
            string? currency = recorded.IsIndex ? (await reading.IndexAsync(name)).Rulebook.Currency : null;
            return new BacktestBenchmark(request, name, recorded, currency);
        }
        catch (NotFoundException) when (variants.Any(variant => variant.Name == name))
        {
            return new BacktestBenchmark(request, name, recorded: null, currency: null);
        }
    }

    public NamedLevels LevelsBeside(Trial[] trials)
    {
        if (recorded is null)
            return TrialFigures.LevelsOf(trials.First(trial => trial.Name == name), request) with { IsVariant = true };

        var levels = recorded.Levels.Select(day =>
            request.Return switch
            {
                ReturnKind.Price => day.PriceReturn,
                ReturnKind.Net => day.NetReturn,
                _ => day.TotalReturn,
            }
        );
        return new NamedLevels(name, [.. recorded.Levels.Select(day => day.Date)], [.. levels]);
    }

    /// <summary>Where like may not be compared with like.</summary>
    public IEnumerable<string> NotesOn(Trial[] trials)
    {
        if (recorded is { IsIndex: false })
        {
            yield return $"{name} is compared with {Words.Name(request.Return)} return, as it was imported. "
                + "If it is of another kind, give --return.";
        }

        string? own = recorded is null ? trials.First(trial => trial.Name == name).Currency : currency;
        if (own is not null && Array.Find(trials, trial => trial.Currency != own) is { } other)
            yield return $"{name} is in {own} and {other.Name} in {other.Currency}. Neither is converted.";
    }
}
