using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Simulation;
using IndexLedger.Files.Rulebooks;

namespace IndexLedger.TestSupport;

/// <summary>Seeded markets in which corporate actions are far more frequent than in life.</summary>
internal static class Simulated
{
    public static readonly LocalDate BaseDate = Day("2020-03-20");
    public static readonly LocalDate Through = Day("2021-04-30");

    public static FactSet Market(int seed, int companies = 120) =>
        SimulatedMarket.Generate(
            SimulationPlan.UnitedStates(seed, companies, Day("2019-01-02"), Through, eventRate: 6)
        );

    public static RulebookFile Rulebook(string name) =>
        RulebookFile.Shipped(name).With(SimulationPlan.Universe, BaseDate, 100);

    /// <summary>The facts dated after <paramref name="after"/>, through <paramref name="through"/>.</summary>
    public static FactSet Between(this FactSet facts, LocalDate after, LocalDate through) =>
        new(
            [.. facts.Prices.Where(batch => after < batch.Date && batch.Date <= through)],
            [.. facts.Others.Where(fact => after < fact.Date && fact.Date <= through)]
        );

    public static FactSet Until(this FactSet facts, LocalDate through) => facts.Between(LocalDate.MinIsoValue, through);
}
