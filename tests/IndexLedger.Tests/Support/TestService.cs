using System.Text;
using Alba;
using IndexLedger.Engine;
using IndexLedger.Hosting;
using IndexLedger.Ledger.Audit;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Users;
using IndexLedger.Service;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Wolverine;

namespace IndexLedger.Tests.Support;

/// <summary>
/// The real service in the test's own process, on a ledger that has a user of each role. It runs under Alba, or on a
/// loopback port for a browser.
/// </summary>
internal sealed class TestService(TestLedger ledger, ScratchFolder folder) : IAsyncDisposable
{
    private readonly List<WebApplication> nodes = [];
    private IAlbaHost? alba;

    public TestLedger Ledger => ledger;
    public ScratchFolder Folder => folder;
    public IAlbaHost Host => alba ?? throw new InvalidOperationException("The service is not started.");
    public Dictionary<Role, string> Keys { get; } = [];

    // A node keeps connections of its own for its locks and queues.
    private string ServiceDatabase => $"{ledger.Database};Maximum Pool Size={2 * TestPostgres.PoolSize}";

    private ServiceOptions DefaultOptions =>
        new(new SigningKey(folder["key.pem"])) { DailyRun = false, RequestsPerSecond = 10_000 };

    /// <summary>Makes the ledger and its users. The service is not started yet.</summary>
    public static async Task<TestService> NewAsync(TestPostgres postgres)
    {
        var ledger = await TestLedger.NewAsync(postgres);
        var service = new TestService(ledger, new ScratchFolder());
        var owner = Actor.OperatingSystemUser("owner");
        // A client needs an index.
        foreach (var role in Enum.GetValues<Role>().Where(role => role != Role.Client))
        {
            var addUser = new AddUser(owner, $"the-{Words.Name(role)}", role);
            var issued = await ledger.Session.SendAsync<Recorded<IssuedKey>>(addUser);
            service.Keys[role] = issued.Result.Key;
        }

        return service;
    }

    /// <summary>Starts the service under Alba, which <see cref="SendAsync"/> calls without a network.</summary>
    public async Task StartAsync(Func<ServiceOptions, ServiceOptions>? configure = null)
    {
        await ledger.Session.PrepareToWriteAsync();
        var options = configure is null ? DefaultOptions : configure(DefaultOptions);
        alba = await AlbaHost.For(ServiceHost.CreateBuilder(ServiceDatabase, options), ServiceHost.Configure);
    }

    /// <summary>Starts a node of the service on a free loopback port.</summary>
    /// <returns>Its address.</returns>
    public async Task<string> ListenAsync(Func<ServiceOptions, ServiceOptions>? configure = null)
    {
        await ledger.Session.PrepareToWriteAsync();
        var options = configure is null ? DefaultOptions : configure(DefaultOptions);
        var kestrel = ServiceHost.Build(ServiceDatabase, options with { Urls = Node.AnyLoopbackPort });
        nodes.Add(kestrel);
        await kestrel.StartAsync(Cancellation);
        return kestrel.Urls.Single();
    }

    /// <summary>Queues work on the service that listens.</summary>
    public ValueTask PublishAsync(object message) =>
        (nodes.FirstOrDefault() ?? throw new InvalidOperationException("The service does not listen."))
            .MessageBus()
            .PublishAsync(message);

    public Task<Answer> GetAsync(string path, Role role = Role.Reader) => SendAsync("GET", path, Keys[role]);

    public Task<Answer> PostAsync(string path, string body, Role role = Role.Operator, string? idempotencyKey = null) =>
        SendAsync("POST", path, Keys[role], body, idempotencyKey);

    /// <param name="path">Below /api/v1, unless it starts with a slash.</param>
    /// <param name="body">JSON where it starts with a brace, and otherwise CSV.</param>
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
                var request = context.Request;
                request.Method = method;
                SetAddress(request, path);
                if (token is not null)
                    request.Headers.Authorization = $"Bearer {token}";
                if (idempotencyKey is not null)
                    request.Headers["Idempotency-Key"] = idempotencyKey;
                if (body is not null)
                    SetBody(request, body);
            });
        });
        var response = result.Context.Response;
        return new Answer(response.StatusCode, await result.ReadAsTextAsync(), response.Headers);
    }

    public async ValueTask DisposeAsync()
    {
        if (alba is not null)
            await alba.DisposeAsync();
        foreach (var kestrel in nodes)
        {
            await kestrel.StopAsync(CancellationToken.None);
            await kestrel.DisposeAsync();
        }

        await ledger.DisposeAsync();
        folder.Dispose();
    }

    private static void SetAddress(HttpRequest request, string path)
    {
        string address = path.StartsWith('/') ? path : $"/api/v1/{path}";
        string[] pathAndQuery = address.Split('?');
        request.Path = pathAndQuery[0];
        request.QueryString = pathAndQuery.Length > 1 ? new QueryString($"?{pathAndQuery[1]}") : QueryString.Empty;
    }

    private static void SetBody(HttpRequest request, string body)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(body);
        request.Body = new MemoryStream(bytes);
        request.ContentLength = bytes.Length;
        request.ContentType = body.StartsWith('{') ? "application/json" : "text/csv";
    }
}
