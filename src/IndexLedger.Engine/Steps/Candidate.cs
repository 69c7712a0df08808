using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Market;

namespace IndexLedger.Engine.Steps;

/// <summary>One member's row on the worksheet of a review.</summary>
internal sealed class Candidate(Security security, bool isCurrent)
{
    public Security Security => security;
    public string Id => security.Id;

    /// <summary>Whether it is in the basket behind the reference date's close.</summary>
    public bool IsCurrent => isCurrent;

    /// <summary>The recent close on the worksheet's date, in <see cref="Currency"/>.</summary>
    public decimal Price { get; set; }
    public string Currency { get; set; } = "";
    public decimal Fx { get; set; } = 1;
    public decimal PriceInIndexCurrency => Price * Fx;

    /// <summary>Each is a double, a string, or null where the candidate has none.</summary>
    public Dictionary<string, object?> Values { get; } = [];

    public int? Rank { get; set; }
    public Outcome Outcome { get; private set; } = Outcome.Selected;
    public string Step { get; private set; } = "universe";
    public string Reason { get; private set; } = "a member that passed every screen";

    public double Weight { get; set; }

    /// <summary>Its weight after each weighting step.</summary>
    public List<double> WeightPath { get; } = [];

    /// <summary>The limit that set its weight.</summary>
    public string? Bound { get; set; }

    /// <summary>Set where the index holds a given number of shares, and the weight only follows from it.</summary>
    public decimal? GivenShares { get; set; }

    public void Decide(Outcome outcome, string step, string reason)
    {
        Outcome = outcome;
        Step = step;
        Reason = reason;
    }
}
