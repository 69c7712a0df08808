namespace IndexLedger.Ledger.Cases;

/// <param name="Lapsed">Why it no longer counts: "reopened" or "assessed again".</param>
public sealed record Vote(string Member, Instant At, VoteCast Cast, bool Counts, string? Lapsed = null);
