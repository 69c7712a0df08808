namespace IndexLedger.Ledger.Cases;

/// <summary>What a ruling would do to an index.</summary>
/// <param name="Method">How the effect was simulated, in words.</param>
/// <param name="Warnings">Where the ruling would do less than it says, or nothing.</param>
public sealed record SimulatedEffect(string Method, DayImpact[] Days, BasketImpact[] Baskets, string[]? Warnings = null)
{
    /// <summary>The method of one whose figures a reader may not see.</summary>
    internal const string Withheld = "Only staff see the simulation.";

    /// <summary>Set for an amendment.</summary>
    public AmendmentEffect? Amendment { get; init; }
}
