using System.Text;
using System.Text.Json;
using Alba;
using IndexLedger.Engine;
using IndexLedger.Hosting;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Users;
using IndexLedger.Service;

namespace IndexLedger.Tests.Hosting;

internal sealed record Answer(int Status, string Body, Microsoft.AspNetCore.Http.IHeaderDictionary Headers)
{
    public JsonElement Json => JsonElement.Parse(Body);

    public List<JsonElement> Items => [.. Json.GetProperty("items").EnumerateArray()];

    public string Text(string member) => Json.GetProperty(member).ToString();
}

/// <summary>The real service under Alba, on a ledger that has a user of each role.</summary>
internal sealed class TestService(TestLedger ledger, ScratchFolder folder) : IAsyncDisposable
{
    private IAlbaHost? host;

    public TestLedger Ledger => ledger;
    public ScratchFolder Folder => folder;
    public IAlbaHost Host => host ?? throw new InvalidOperationException("The service is not started.");
    public Dictionary<Role, string> Keys { get; } = [];

    public static async Task<TestService> NewAsync(TestPostgres postgres)
    {
        var service = new TestService(await TestLedger.NewAsync(postgres), new());
        foreach (var role in Enum.GetValues<Role>())
        {
            service.Keys[role] = (
                await service.Ledger.Session.SendAsync<Recorded<IssuedKey>>(
                    new AddUser(Actor.OperatingSystemUser("owner"), $"the-{Words.Name(role)}", role)
                )
            )
                .Result
                .Key;
        }

        return service;
    }

    public static async Task UntilAsync(Func<Task<bool>> isSo, string what)
    {
        // The bound only ends a test that would never end. It measures nothing.
        for (int tries = 0; !await isSo(); tries++)
        {
            Assert.True(tries < 1800, $"It never came about that {what}.");
            await Task.Delay(100, Cancellation);
        }
    }

    public async Task StartAsync(Func<ServiceOptions, ServiceOptions>? configure = null)
    {
        await ledger.Session.PrepareToWriteAsync();
        var options = new ServiceOptions(new(folder["key.pem"])) { DailyRun = false, RequestsPerSecond = 10_000 };
        host = await AlbaHost.For(
            ServiceHost.CreateBuilder(ledger.Database, configure?.Invoke(options) ?? options),
            ServiceHost.Configure
        );
    }

    public Task<Answer> GetAsync(string path, Role role = Role.Reader) => SendAsync("GET", path, Keys[role]);

    public Task<Answer> PostAsync(string path, string body, Role role = Role.Operator, string? idempotencyKey = null) =>
        SendAsync("POST", path, Keys[role], body, idempotencyKey);

    /// <param name="path">Below /api/v1, unless it starts with a slash.</param>
    public async Task<Answer> SendAsync(
        string method,
        string path,
        string? token,
        string? body = null,
        string? idempotencyKey = null
    )
    {
        var result = await Host.Scenario(scenario =>
        {
            scenario.IgnoreStatusCode();
            scenario.ConfigureHttpContext(context =>
            {
                string[] parts = (path.StartsWith('/') ? path : $"/api/v1/{path}").Split('?');
                (context.Request.Method, context.Request.Path, context.Request.QueryString) = (
                    method,
                    parts[0],
                    new(parts.Length > 1 ? $"?{parts[1]}" : "")
                );
                if (token is not null)
                    context.Request.Headers.Authorization = $"Bearer {token}";
                if (idempotencyKey is not null)
                    context.Request.Headers["Idempotency-Key"] = idempotencyKey;
                if (body is null)
                    return;
                context.Request.Body = new MemoryStream(Encoding.UTF8.GetBytes(body));
                (context.Request.ContentType, context.Request.ContentLength) = (
                    body.StartsWith('{') ? "application/json" : "text/csv",
                    context.Request.Body.Length
                );
            });
        });
        return new(result.Context.Response.StatusCode, await result.ReadAsTextAsync(), result.Context.Response.Headers);
    }

    public async ValueTask DisposeAsync()
    {
        if (host is not null)
            await host.DisposeAsync();
        await ledger.DisposeAsync();
        folder.Dispose();
    }
}
