using System.Text.Json;
using IndexLedger.Ledger.Operations;

namespace IndexLedger.Api;

/// <summary>The API's answers about long work.</summary>
internal static class JobResults
{
    /// <summary>Queues a job, and answers with the address at which to follow it.</summary>
    public static async Task<IResult> StartAsync(ApiCall call, StartJob command)
    {
        var job = await call.SendAsync<Job>(command);
        return Results.Accepted($"{ApiSetup.Root}/jobs/{job.Id}", Describe(job));
    }

    public static IResult Show(Job job) => Results.Json(Describe(job));

    private static object Describe(Job job)
    {
        JsonElement? result = job.Result is null ? null : JsonElement.Parse(job.Result);
        return new
        {
            job.Id,
            job.Kind,
            job.Status,
            job.QueuedAt,
            job.Summary,
            Result = result,
        };
    }
}
