using IndexLedger.Files.Input;
using IndexLedger.Ledger.Users;

namespace IndexLedger.Ledger.Facts;

/// <summary>Records the facts of some files, all or none.</summary>
/// <param name="Reason">
/// Needed where a fact differs from the recorded one, or comes so late that a published number changes.
/// </param>
public sealed record ImportFacts(Actor Actor, InputRead Input, string? Reason = null, bool DryRun = false);
