using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Simulation;
using IndexLedger.Files.Rulebooks;

namespace IndexLedger.Benchmarks;

internal sealed record Size(int Securities, int Years)
{
    public override string ToString() => $"{Securities:N0} × {Years}";
}

/// <summary>The simulated market of many countries, with its last days kept back to arrive one by one.</summary>
/// <param name="Later">Monday to Friday of a week with no review.</param>
internal sealed record World(Size Size, FactSet Known, IReadOnlyList<FactSet> Later)
{
    public static readonly LocalDate Through = new(2025, 10, 17);

    private static readonly LocalDate LastKnown = Through.PlusDays(-5);

    public static World Of(Size size)
    {
        var all = SimulatedMarket.Generate(
            SimulatedWorld.Plan(seed: 9, size.Securities, Through.PlusYears(-size.Years), Through)
        );
        return new(
            size,
            Only(date => date <= LastKnown),
            [.. new DateInterval(LastKnown.PlusDays(1), Through).Select(day => Only(date => date == day))]
        );

        FactSet Only(Func<LocalDate, bool> isWanted) =>
            new(
                [.. all.Prices.Where(batch => isWanted(batch.Date))],
                [.. all.Others.Where(fact => isWanted(fact.Date))]
            );
    }

    /// <summary>A Wednesday late in January, when every market is open, with the 15 months behind it that a first review reads.</summary>
    public static LocalDate BaseDate(Size size) =>
        new LocalDate(Through.Year - size.Years + 2, 1, 16).Next(IsoDayOfWeek.Wednesday);

    public static async Task CreateIndicesAsync(BenchLedger ledger, Size size)
    {
        foreach (
            string name in RulebookFile.ShippedNames.Where(name => name.StartsWith("sp-", StringComparison.Ordinal))
        )
        {
            if (RulebookFile.Shipped(name) is { Rulebook.IsDerived: false } rulebook)
                await ledger.CreateAsync(name, rulebook.With(null, BaseDate(size), null));
        }
    }
}
