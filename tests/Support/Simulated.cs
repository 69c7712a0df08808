using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Simulation;
using IndexLedger.Files.Rulebooks;

namespace IndexLedger.TestSupport;

/// <summary>Seeded markets in which corporate actions are far more frequent than in life.</summary>
internal static class Simulated
{
    public static readonly LocalDate BaseDate = Day("2020-03-20");
    public static readonly LocalDate Through = Day("2021-04-30");

    private static readonly LocalDate FirstDay = Day("2019-01-02");

    public static FactSet Market(int seed, int companies = 120)
    {
        var plan = SimulationPlan.UnitedStates(seed, companies, FirstDay, Through, eventRate: 6);
        return SimulatedMarket.Generate(plan);
    }

    public static RulebookFile Rulebook(string name) =>
        RulebookFile.Shipped(name).With(SimulationPlan.Universe, BaseDate, baseValue: 100);

    /// <summary>The facts dated after <paramref name="after"/>, through <paramref name="through"/>.</summary>
    public static FactSet Between(this FactSet facts, LocalDate after, LocalDate through)
    {
        var prices = facts.Prices.Where(batch => after < batch.Date && batch.Date <= through);
        var others = facts.Others.Where(fact => after < fact.Date && fact.Date <= through);
        return new FactSet([.. prices], [.. others]);
    }

    public static FactSet Until(this FactSet facts, LocalDate through) => facts.Between(LocalDate.MinIsoValue, through);
}
