using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Users;

namespace IndexLedger.Ledger.Importing;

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
