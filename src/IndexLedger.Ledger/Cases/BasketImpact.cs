namespace IndexLedger.Ledger.Cases;

/// <summary>How one basket differs from another.</summary>
/// <param name="Turnover">The share of the index that would change hands.</param>
public sealed record BasketImpact(LocalDate Date, string[] Added, string[] Removed, decimal Turnover);
