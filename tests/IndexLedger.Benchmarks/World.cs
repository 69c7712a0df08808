using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Simulation;
using IndexLedger.Files.Rulebooks;

namespace IndexLedger.Benchmarks;

/// <summary>The simulated market of many countries, with its last days kept back to arrive one by one.</summary>
/// <param name="LaterDays">Monday to Friday of a week with no review.</param>
internal sealed record World(Size Size, FactSet Known, IReadOnlyList<FactSet> LaterDays)
{
    public const int Seed = 9;

    public static readonly LocalDate Through = new(2025, 10, 17);

    private static readonly DateInterval LastWeek = new(Through.PlusDays(-4), Through);

    public static World Simulate(Size size)
    {
        var plan = SimulatedWorld.Plan(Seed, size.Securities, Through.PlusYears(-size.Years), Through);
        var all = SimulatedMarket.Generate(plan);
        var known = Filter(all, date => date < LastWeek.Start);
        var laterDays = LastWeek.Select(day => Filter(all, date => date == day)).ToList();
        return new World(size, known, laterDays);
    }

    /// <summary>Creates S&amp;P's 24 momentum indices.</summary>
    public static async Task CreateIndicesAsync(BenchLedger ledger, Size size)
    {
        var names = RulebookFile.ShippedNames.Where(name => name.StartsWith("sp-", StringComparison.Ordinal));
        foreach (string name in names)
        {
            var file = RulebookFile.Shipped(name);
            if (!file.Rulebook.IsDerived)
                await ledger.CreateAsync(name, file.With(universe: null, BaseDate(size), baseValue: null));
        }
    }

    /// <summary>
    /// A Wednesday late in January, when every market is open, with the 15 months behind it that a first review reads.
    /// </summary>
    private static LocalDate BaseDate(Size size)
    {
        int firstYear = Through.Year - size.Years;
        return new LocalDate(firstYear + 2, 1, 16).Next(IsoDayOfWeek.Wednesday);
    }

    private static FactSet Filter(FactSet facts, Func<LocalDate, bool> isWanted)
    {
        var prices = facts.Prices.Where(batch => isWanted(batch.Date));
        var others = facts.Others.Where(fact => isWanted(fact.Date));
        return new FactSet([.. prices], [.. others]);
    }
}
