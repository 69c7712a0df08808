using System.Buffers;
using System.Diagnostics;
using System.Text;
using System.Text.Json;
using IndexLedger.Engine;
using IndexLedger.Hosting;
using IndexLedger.Http;
using IndexLedger.Ledger.Queries;

namespace IndexLedger.Api;

/// <summary>One subscriber's live levels, as server-sent events. An event's id is its position in the ledger.</summary>
/// <param name="named">The indices asked for; none for all that the caller may see.</param>
internal sealed class LiveStream(ApiCall call, string[] named, HashSet<string> allowed, long position) : IResult
{
    public const string MediaType = "text/event-stream";

    /// <summary>A client that takes no message for this long is cut off. It can resume.</summary>
    private static readonly TimeSpan LongestWrite = TimeSpan.FromSeconds(30);

    private readonly ArrayBufferWriter<byte> pending = new();
    private long authorisedAt = Stopwatch.GetTimestamp();

    private TimeSpan UntilNextCheck => call.Options.StreamCheckInterval - Stopwatch.GetElapsedTime(authorisedAt);

    /// <summary>The one place that decides which indices' live levels a caller gets.</summary>
    public static async Task<(Reading Reading, HashSet<string> Allowed)> AuthoriseAsync(ApiCall call, string[] named)
    {
        var reading = await call.ReadAsync();
        var visible = (await reading.IndicesAsync()).ToDictionary(index => index.Id);

        // Only those that are named have their rulebooks parsed, which a crowd of subscribers would all do at once.
        foreach (string id in named)
        {
            if ((visible.GetValueOrDefault(id) ?? await reading.IndexAsync(id)).Rulebook.IsDerived)
                throw new RefusalException($"{id} is a derived series, and has no live level.");
        }
        return (reading, named.Length > 0 ? [.. named] : [.. visible.Keys]);
    }

    /// <param name="after">Where to start, unless the client says that it has got further.</param>
    public static async Task<IResult> OpenAsync(ApiCall call, string[] named, string? after)
    {
        var request = call.Context.Request;
        if (Array.Find(["knownAt", "on", "from", "to"], request.Query.ContainsKey) is { } dated)
            throw new UsageException($"A stream is of the present, and takes no {dated}. Resume one with after.");

        var (reading, allowed) = await AuthoriseAsync(call, named);
        long head = reading.View.Position;
        long start = head;
        string? resumed = RequestValues.NullIfEmpty(request.Headers["Last-Event-ID"].ToString()) ?? after;
        if (resumed is not null && !(long.TryParse(resumed, out start) && start >= 0 && start <= head))
            throw new UsageException($"To resume, give the id of an event: a position from 0 to {head}.");
        return new LiveStream(call, named, allowed, start);
    }

    public async Task ExecuteAsync(HttpContext httpContext)
    {
        var services = httpContext.RequestServices;
        var stopping = services.GetRequiredService<IHostApplicationLifetime>().ApplicationStopping;
        using var end = CancellationTokenSource.CreateLinkedTokenSource(httpContext.RequestAborted, stopping);
        httpContext.Response.ContentType = MediaType;
        httpContext.Response.Headers.CacheControl = "no-store";
        httpContext.Response.Headers["X-Accel-Buffering"] = "no";
        try
        {
            // With an id from the start, a client that is cut off before its first level misses none.
            await SendAsync($"retry: 1000\nid: {position}\n\n", end);
            await FollowAsync(services.GetRequiredService<LiveHub>(), end);
        }
        catch (OperationCanceledException) when (end.IsCancellationRequested)
        {
            httpContext.Abort();
        }
    }

    private async Task FollowAsync(LiveHub hub, CancellationTokenSource end)
    {
        while (await IsStillAllowedAsync(end))
        {
            var patience = TimeSpan.FromMilliseconds(Math.Max(1, UntilNextCheck.TotalMilliseconds));
            var (messages, through) = await hub.NextAsync(position, patience, end.Token);
            foreach (var message in messages)
            {
                if (!await IsStillAllowedAsync(end))
                    return;
                message.WriteTo(pending, allowed);
                await FlushAsync(end);
            }
            position = through;
        }
    }

    private async Task<bool> IsStillAllowedAsync(CancellationTokenSource end)
    {
        if (UntilNextCheck > TimeSpan.Zero)
            return true;
        try
        {
            await call.Context.AuthenticateAgainAsync();
            (_, allowed) = await AuthoriseAsync(call, named);
        }
        catch (RefusalException refusal)
        {
            await SendAsync($"event: end\ndata: {JsonSerializer.Serialize(new { reason = refusal.Message })}\n\n", end);
            return false;
        }
        authorisedAt = Stopwatch.GetTimestamp();

        // Keeps a proxy from closing a quiet stream.
        await SendAsync(": open\n\n", end);
        return true;
    }

    private Task SendAsync(string text, CancellationTokenSource end)
    {
        pending.Write(Encoding.UTF8.GetBytes(text));
        return FlushAsync(end);
    }

    private async Task FlushAsync(CancellationTokenSource end)
    {
        if (pending.WrittenCount == 0)
            return;
        end.CancelAfter(LongestWrite);
        await call.Context.Response.BodyWriter.WriteAsync(pending.WrittenMemory, end.Token);
        end.CancelAfter(Timeout.InfiniteTimeSpan);
        pending.ResetWrittenCount();
    }
}
