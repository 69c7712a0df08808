using IndexLedger.Files.Input;
using IndexLedger.Ledger.Checks;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Users;

namespace IndexLedger.Ledger.Facts;

/// <summary>Records the facts of some files, all or none.</summary>
/// <param name="Reason">Needed where a fact differs from the recorded one, or comes so late that a published number changes.</param>
public sealed record ImportFacts(Actor Actor, InputRead Input, string? Reason = null, bool DryRun = false);

public static class ImportFactsHandler
{
    public static Task<Recorded<ImportResult>> Handle(
        ImportFacts command,
        LedgerStore ledger,
        Outbox outbox,
        CancellationToken cancellation
    )
    {
        command.Actor.MustBe(Role.Operator, "import facts");
        UserText.Check(command.Reason, "reason");
        var recording = new Recording(command.Actor, command.Input.Files, command.Reason, command.DryRun, ledger.Clock);
        return ledger.WriteAsync(
            command.Actor,
            async view =>
            {
                var changes = await FactChanges.FindAsync(
                    await MemberLists.WithDeparturesAsync(command.Input, view),
                    view
                );
                return await recording.DecideAsync(changes, await ImportChecks.RunAsync(changes, view), view);
            },
            cancellation,
            recording.HasReason ? outbox : null
        );
    }
}
