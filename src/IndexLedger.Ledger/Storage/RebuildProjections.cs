using IndexLedger.Ledger.Users;

namespace IndexLedger.Ledger.Storage;

public sealed record RebuildProjections(Actor Actor);

public sealed record Rebuilt(long Events, long Position);

public static class RebuildProjectionsHandler
{
    public static async Task<Rebuilt> Handle(
        RebuildProjections command,
        LedgerStore ledger,
        CancellationToken cancellation
    )
    {
        command.Actor.MustBe(Role.Operator, "rebuild the projections");
        var rebuilt = await new ProjectionRebuild(ledger.Documents, ledger.Locks, cancellation).RunAsync();
        await new AsyncDaemon(ledger, cancellation).RebuildAsync();
        return rebuilt;
    }
}
