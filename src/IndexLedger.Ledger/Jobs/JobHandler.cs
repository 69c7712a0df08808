using System.Text.Json;
using IndexLedger.Engine;
using IndexLedger.Ledger.Audit;
using IndexLedger.Ledger.Calculating;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Operations;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Users;

namespace IndexLedger.Ledger.Jobs;

public static class JobHandler
{
    public static async Task<Job> Handle(
        StartJob command,
        LedgerStore ledger,
        Outbox outbox,
        CancellationToken cancellation
    )
    {
        if (command.Kind == JobKind.Verify)
            command.Actor.MustBeStaff("verify the ledger");
        else
            command.Actor.MustBe(Role.Operator, Words.Name(command.Kind));
        var view = await ledger.ViewAsync(KnownAt.Now, cancellation);
        foreach (string id in command.Indices ?? [])
            await IndexRecord.GetAsync(view, id);

        var job = new Job(
            Guid.CreateVersion7(),
            command.Kind,
            command.Actor with
            {
                Request = null,
            },
            ledger.Clock.GetCurrentInstant(),
            command.Indices,
            command.Through,
            command.Checkpoints
        );
        await using var session = outbox.OpenSession();
        session.Insert(job);
        await outbox.SendAsync(new RunJob(job.Id));
        await session.SaveChangesAsync(cancellation);
        return job;
    }

    public static async Task Handle(RunJob command, LedgerStore ledger, CancellationToken cancellation)
    {
        var job = await Job.GetAsync(ledger, command.Id, cancellation);
        if (job.Status is JobStatus.Done or JobStatus.Failed)
            return;
        await SaveAsync(job with { Status = JobStatus.Running });
        try
        {
            var (result, summary, failed) = await RunAsync(job, ledger, cancellation);
            await SaveAsync(
                job with
                {
                    Status = failed ? JobStatus.Failed : JobStatus.Done,
                    Summary = summary,
                    Result = JsonSerializer.Serialize(result, LedgerJson.Options),
                }
            );
        }
        catch (RefusalException refusal)
        {
            await SaveAsync(job with { Status = JobStatus.Failed, Summary = refusal.Message });
        }

        async Task SaveAsync(Job changed)
        {
            await using var session = ledger.Documents.LightweightSession();
            session.Store(changed);
            await session.SaveChangesAsync(cancellation);
        }
    }

    private static async Task<(object Result, string Summary, bool Failed)> RunAsync(
        Job job,
        LedgerStore ledger,
        CancellationToken cancellation
    )
    {
        switch (job.Kind)
        {
            case JobKind.Calculate:
                var calculated = await CalculateIndicesHandler.Handle(
                    new(job.Actor, job.Indices, job.Through),
                    ledger,
                    new NoProgress(),
                    cancellation
                );
                var stops = calculated
                    .Indices.Where(index => index.Stop is not null)
                    .Select(index => $" {index.Id} stopped. {index.Stop}")
                    .ToList();
                return (
                    calculated,
                    $"Published {Words.Count(calculated.Indices.Sum(index => index.Days), "day")}.{string.Concat(stops)}",
                    stops.Count > 0
                );
            case JobKind.Rebuild:
                var rebuilt = await RebuildProjectionsHandler.Handle(new(job.Actor), ledger, cancellation);
                return (rebuilt, $"Rebuilt the projections at position {rebuilt.Position}.", false);
            default:
                var verified = await LedgerAudit.VerifyAsync(
                    new(ledger, await ledger.ViewAsync(KnownAt.Now, cancellation), job.Actor),
                    job.Checkpoints ?? [],
                    new NoProgress()
                );
                return (verified, verified.Summary(), verified.Fault is not null);
        }
    }
}
