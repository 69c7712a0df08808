using IndexLedger.Engine;
using IndexLedger.Files.Input;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Users;

namespace IndexLedger.Ledger.Facts;

/// <summary>Records the facts of some files, all or none.</summary>
/// <param name="Reason">Needed where a fact differs from the recorded one.</param>
public sealed record ImportFacts(Actor Actor, InputRead Input, string? Reason = null, bool DryRun = false);

public sealed record ImportResult(IReadOnlyList<FileRead> Files, long Added, long Unchanged, IReadOnlyList<Correction> Corrections);

public static class ImportFactsHandler
{
    private const int MostDifferencesShown = 50;

    public static Task<Recorded<ImportResult>> Handle(ImportFacts command, LedgerStore ledger, CancellationToken cancellation)
    {
        command.Actor.MustBe(Role.Operator, "import facts");
        return ledger.WriteAsync(command.Actor, view => DecideAsync(command, view), cancellation);
    }

    private static async Task<Decision<ImportResult>> DecideAsync(ImportFacts command, LedgerView view)
    {
        var changes = await FactChanges.FindAsync(command.Input.Facts, view);
        var result = new ImportResult(command.Input.Files, changes.Added.Count, changes.Unchanged, [.. changes.Corrections, .. changes.Completions]);
        if (changes.IsEmpty || command.DryRun) return new(result, []);
        if (changes.Corrections.Count > 0 && string.IsNullOrWhiteSpace(command.Reason)) throw NeedsReason(changes.Corrections);
        var events = changes.ToEvents(view, command.Input.Files, command.Reason);
        return new(result, events) { Watches = [.. events.Skip(1).Select(pending => StreamRange.Only(pending.Stream)).Distinct(), StreamRange.Under(Streams.Imports)] };
    }

    private static RefusalException NeedsReason(IReadOnlyList<Correction> corrections) => new(
        $"Nothing was recorded: the input differs from the ledger in {Words.Count(corrections.Count, "fact")}. To record corrections, give --reason.\n" +
        string.Join("\n", corrections.Take(MostDifferencesShown).Select(correction => $"  {correction.Describe()}")));
}
