namespace IndexLedger.Engine.Simulation;

/// <summary>A place where simulated companies list.</summary>
/// <param name="Exchange">Also its shipped calendar, unless <paramref name="Calendar"/> names another.</param>
/// <param name="Universes">Those that its members belong to.</param>
public sealed record SimulatedVenue(
    string Country,
    string Exchange,
    string Currency,
    double PerUsd,
    int Companies,
    string[] Universes,
    string? Calendar = null
)
{
    internal string CalendarName => Calendar ?? Exchange;
}

/// <param name="EventRate">
/// Scales how often splits, mergers and the like happen; 1 is about as in a real market.
/// </param>
public sealed record SimulationPlan(
    int Seed,
    LocalDate From,
    LocalDate Through,
    IReadOnlyList<SimulatedVenue> Venues,
    double EventRate = 1
)
{
    public const string Universe = "simulated";

    /// <summary>Whether to simulate the research fields that some rulebooks need.</summary>
    public bool WithResearch { get; init; } = true;

    /// <summary>Currencies that get rates though nothing trades in them, with their first units for a dollar.</summary>
    public IReadOnlyDictionary<string, double> FurtherCurrencies { get; init; } = new Dictionary<string, double>();

    public static SimulationPlan UnitedStates(
        int seed,
        int companies,
        LocalDate from,
        LocalDate through,
        double eventRate = 1
    )
    {
        var newYork = new SimulatedVenue("US", "XNYS", "USD", PerUsd: 1, companies, [Universe]);
        return new SimulationPlan(seed, from, through, [newYork], eventRate);
    }
}
