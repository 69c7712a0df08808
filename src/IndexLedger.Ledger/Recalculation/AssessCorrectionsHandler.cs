using IndexLedger.Engine;
using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Users;
using Wolverine.ErrorHandling;
using Wolverine.Runtime.Handlers;

namespace IndexLedger.Ledger.Recalculation;

public static class AssessCorrectionsHandler
{
    /// <summary>A command's host does not live to see a scheduled retry, so the first few are made at once.</summary>
    public static void Configure(HandlerChain chain) =>
        chain
            .OnException(error => error is not (RefusalException or OperationCanceledException))
            .RetryWithCooldown(TimeSpan.FromSeconds(0.5), TimeSpan.FromSeconds(1), TimeSpan.FromSeconds(3))
            .Then.ScheduleRetryIndefinitely(TimeSpan.FromSeconds(30));

    public static async Task Handle(
        AssessCorrections _,
        LedgerStore ledger,
        AssessmentLock turn,
        CancellationToken cancellation
    )
    {
        await turn.WaitAsync(cancellation);
        try
        {
            using var markets = new Markets();
            foreach (
                var index in IndexRecord.ParentsFirst(
                    await IndexRecord.AllAsync(await ledger.ViewAsync(KnownAt.Now, cancellation))
                )
            )
            {
                await AssessAsync(ledger, index.Id, markets, cancellation);
            }
        }
        finally
        {
            turn.Release();
        }
    }

    public static async Task<bool> AnyWaitsAsync(LedgerView view)
    {
        foreach (var index in await IndexRecord.AllAsync(view))
        {
            if (await PendingCorrections.FindAsync(view, index) is not null)
                return true;
        }
        return false;
    }

    internal static Task AssessAsync(LedgerStore ledger, string id, Markets markets, CancellationToken cancellation) =>
        ledger.WriteAsync<bool>(
            Actor.Policy,
            async view =>
                new(true, await Assessor.AssessAsync(view, await IndexRecord.GetAsync(view, id), markets))
                {
                    Watches = [.. Streams.Defining(id), StreamRange.Only(Streams.Assessed(id))],
                },
            cancellation
        );
}
