using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Governance;

namespace IndexLedger.Ledger.Cases;

public enum CaseStatus
{
    Open,
    Restated,
    Kept,
    Approved,
    Rejected,
}

/// <summary>One day's levels two ways: as published and as corrected, or without a ruling and with it. Null where there is no level.</summary>
public sealed record DayImpact(LocalDate Date, IndexLevels? Was, IndexLevels? Now)
{
    /// <summary>The largest difference in any return type, in basis points.</summary>
    public decimal ImpactBp() =>
        Was is null || Now is null ? 0
        : Now.Zip(Was, (now, was) => was == 0
                ? now == 0
                    ? 0
                    : 10_000
                : Math.Abs((now / was) - 1) * 10_000) is var (price, total, net) ? Math.Max(price, Math.Max(total, net))
        : 0;

    internal static decimal MaxBp(IEnumerable<DayImpact> days) =>
        Math.Round(days.Select(day => day.ImpactBp()).DefaultIfEmpty().Max(), 10);
}

/// <summary>How one basket differs from another.</summary>
/// <param name="Turnover">The share of the index that would change hands.</param>
public sealed record BasketImpact(LocalDate Date, string[] Added, string[] Removed, decimal Turnover);

/// <summary>What corrections do to one index, and what its policy says.</summary>
/// <param name="Since">The earliest day on which a changed fact has effect: where a replay starts.</param>
/// <param name="First">The first day on which a published number changes.</param>
/// <param name="Last">The last such day, of those published.</param>
/// <param name="Through">The last day published when this was assessed.</param>
/// <param name="SoundAfter">The last day that starts from a wrong state: the one after <paramref name="Last"/>, or the one that absorbs the error.</param>
/// <param name="Persists">The basket, the divisor or reinvested dividends are still wrong after <paramref name="Through"/>.</param>
/// <param name="Days">Each day on which a level changes, with implemented reviews left as they were.</param>
/// <param name="Reviews">How implemented reviews would differ if they were run again.</param>
/// <param name="Causes">The facts that changed, in words.</param>
/// <param name="Positions">Those of the imports or restatements that raised the case.</param>
/// <param name="RaisedBy">Those who made the corrections, and so may not vote.</param>
/// <param name="Stop">Why the corrected facts allow no replay.</param>
/// <param name="Sweeps">The other cases whose days these figures include, and which approving would restate too.</param>
public sealed record Assessment(
    LocalDate Since,
    LocalDate First,
    LocalDate Last,
    LocalDate Through,
    LocalDate SoundAfter,
    bool Persists,
    DayImpact[] Days,
    decimal MaxImpactBp,
    bool WrongConstituents,
    int AgeDays,
    BasketImpact[] Reviews,
    decimal MaxImpactIfRerunBp,
    string[] Causes,
    string[] Reasons,
    long[] Positions,
    string[] RaisedBy,
    Verdict Verdict,
    string VerdictReason,
    int Quorum,
    string? Stop,
    int[]? Sweeps = null
);

/// <summary>A recalculation case is opened, or assessed again after a further correction. Votes cast before this no longer count.</summary>
public sealed record CaseAssessed(LocalDate Date, Assessment Assessment);

/// <param name="Method">How the effect was simulated, in words.</param>
/// <param name="Warnings">Where the ruling would do less than it says, or nothing.</param>
public sealed record SimulatedEffect(
    string Method,
    DayImpact[] Days,
    BasketImpact[] Baskets,
    string[]? Warnings = null
);

/// <param name="Announce">Readers see it once this day is published; if null, once it is approved.</param>
public sealed record ProposalMade(
    LocalDate Date,
    Ruling Ruling,
    string Reason,
    SimulatedEffect Effect,
    int Quorum,
    LocalDate? Announce = null
);

/// <param name="RerunReviews">With an approval: run implemented reviews again too.</param>
public sealed record VoteCast(bool Approves, string Reason, bool RerunReviews);

/// <summary>The days that were replayed to restate them.</summary>
public sealed record Restatement(LocalDate From, LocalDate Through, bool RerunReviews);

/// <param name="Notice">What subscribers are told.</param>
/// <param name="MergedInto">The case that carries this one on.</param>
public sealed record CaseClosed(
    LocalDate Date,
    CaseStatus Status,
    string Notice,
    Restatement? Restatement = null,
    int? MergedInto = null
);

/// <param name="Assessment">What approving would change by now.</param>
public sealed record CaseReopened(string Reason, Assessment Assessment);

/// <summary>Every correction through a position has been assessed for one index.</summary>
public sealed record CorrectionsAssessed(long Through);
