using System.Collections.Concurrent;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;

namespace IndexLedger.Tests.Support;

/// <summary>A small server on loopback, standing in for a subscriber or an identity provider.</summary>
internal sealed class Receiver(WebApplication app) : IAsyncDisposable
{
    public string Url => app.Urls.Single();
    public ConcurrentQueue<Request> Requests { get; } = [];

    /// <summary>Called once the request is in <see cref="Requests"/>.</summary>
    public Func<HttpContext, Task> Respond { get; set; } = _ => Task.CompletedTask;

    public static async Task<Receiver> StartAsync()
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().UseUrls(Node.AnyLoopbackPort);
        var app = builder.Build();
        var receiver = new Receiver(app);
        app.Run(receiver.ReceiveAsync);
        await app.StartAsync();
        return receiver;
    }

    public ValueTask DisposeAsync() => app.DisposeAsync();

    private async Task ReceiveAsync(HttpContext context)
    {
        var headers = context.Request.Headers.ToDictionary(header => header.Key, header => header.Value.ToString());
        using var body = new StreamReader(context.Request.Body);
        Requests.Enqueue(new Request(headers, await body.ReadToEndAsync()));
        await Respond(context);
    }

    public sealed record Request(Dictionary<string, string> Headers, string Body);
}
