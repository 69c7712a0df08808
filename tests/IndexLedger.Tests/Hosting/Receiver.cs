using System.Collections.Concurrent;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;

namespace IndexLedger.Tests.Hosting;

/// <summary>A small server on loopback, standing in for a subscriber or an identity provider.</summary>
internal sealed class Receiver(WebApplication app) : IAsyncDisposable
{
    public string Url => app.Urls.Single();
    public ConcurrentQueue<(Dictionary<string, string> Headers, string Body)> Requests { get; } = [];
    public Func<HttpContext, Task> Respond { get; set; } = _ => Task.CompletedTask;

    public static async Task<Receiver> StartAsync()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        var app = builder.Build();
        var receiver = new Receiver(app);
        app.Run(async context =>
        {
            using var body = new StreamReader(context.Request.Body);
            receiver.Requests.Enqueue(
                (
                    context.Request.Headers.ToDictionary(header => header.Key, header => header.Value.ToString()),
                    await body.ReadToEndAsync()
                )
            );
            await receiver.Respond(context);
        });
        await app.StartAsync();
        return receiver;
    }

    public ValueTask DisposeAsync() => app.DisposeAsync();
}
