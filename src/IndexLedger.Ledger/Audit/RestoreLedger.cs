using IndexLedger.Engine;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Users;

namespace IndexLedger.Ledger.Audit;

/// <summary>Fills an empty ledger from a bundle of a whole one, keeping positions, times and hashes.</summary>
public sealed record RestoreLedger(Actor Actor, Bundle Bundle);

public sealed record Restored(long Position);

public static class RestoreLedgerHandler
{
    public static async Task<Restored> Handle(
        RestoreLedger command,
        LedgerStore ledger,
        IWorkProgress progress,
        CancellationToken cancellation
    )
    {
        command.Actor.MustBe(Role.Admin, "restore a ledger");
        var bundle = command.Bundle;
        if (bundle.Manifest.Scope.Index is { } index)
        {
            throw new RefusalException(
                $"This bundle holds only {index}. A ledger is restored from one made by 'indexledger backup'."
            );
        }

        var verifier = new Verifier(bundle.View(cancellation), progress);
        var (_, fault) = await verifier.CheckChainAsync([bundle.Head]);
        if (fault is not null)
            throw new RefusalException($"Nothing was restored. {fault}");

        await ledger.RestoreAsync(bundle.Events, cancellation);
        return new Restored(bundle.Manifest.Position);
    }
}
