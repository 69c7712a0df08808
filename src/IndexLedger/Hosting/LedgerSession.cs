using IndexLedger.Database;
using IndexLedger.Ledger;
using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Queries;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Users;
using Marten;
using Wolverine;

namespace IndexLedger.Hosting;

/// <summary>Where a ledger is: on a server of the user's own, or else in a folder.</summary>
internal sealed record LedgerPlace(string? Database, string? DataFolder);

/// <summary>One command's use of a ledger. Wolverine starts only when something is sent, so queries do not pay for it.</summary>
internal sealed class LedgerSession : IAsyncDisposable
{
    private readonly EmbeddedPostgres? embedded;
    private readonly Lazy<DocumentStore> documents;
    private readonly Action<string> say;
    private readonly CancellationToken cancellation;
    private IHost? host;
    private bool isDurable;

    private LedgerSession(
        EmbeddedPostgres? embedded,
        string connectionString,
        Action<string> say,
        CancellationToken cancellation
    )
    {
        (this.embedded, ConnectionString, this.say, this.cancellation) = (
            embedded,
            connectionString,
            say,
            cancellation
        );
        documents = new(() => DocumentStore.For(options => LedgerSchema.Configure(options, connectionString)));
        Ledger = new(connectionString, () => documents.Value, SystemClock.Instance);
    }

    public string ConnectionString { get; }
    public LedgerStore Ledger { get; }
    public Actor Actor { get; private set; } = Actor.OperatingSystemUser(Environment.UserName);
    public IWorkProgress Progress { get; set; } = new NoProgress();

    public static async Task<LedgerSession> OpenAsync(
        LedgerPlace place,
        Action<string> say,
        CancellationToken cancellation
    )
    {
        string? given = place.Database is null ? null : ConnectionStrings.FromUserText(place.Database);
        var embedded = given is null
            ? await EmbeddedPostgres.OpenAsync(
                place.DataFolder ?? EmbeddedPostgres.DefaultDataFolder,
                say,
                cancellation
            )
            : null;
        var session = new LedgerSession(embedded, given ?? embedded?.ConnectionString ?? "", say, cancellation);
        try
        {
            await session.EnsureSchemaAsync(restoreGuards: false);
            return session;
        }
        catch
        {
            await session.DisposeAsync();
            throw;
        }
    }

    public async Task<Reading> ReadAsync(KnownAt knownAt) =>
        new(Ledger, await Ledger.ViewAsync(knownAt, cancellation), Actor);

    public async Task SignInAsync(string key) =>
        Actor = (await UserDirectory.ReadAsync(await Ledger.ViewAsync(KnownAt.Now, cancellation))).Authenticate(key);

    /// <param name="durable">Whether the command can send messages through the outbox, which takes longer to start.</param>
    public async Task<T> SendAsync<T>(object command, bool durable = false) =>
        await (await BusAsync(durable)).InvokeAsync<T>(command, cancellation);

    /// <summary>Gets ready to send, for a caller that has other work to do meanwhile.</summary>
    public Task StartAsync(bool durable) => BusAsync(durable);

    /// <summary>Returns once no correction waits to be assessed, whether this call or the queue did the work.</summary>
    public async Task AssessAsync() =>
        await (await BusAsync(durable: false)).InvokeAsync(new AssessCorrections(), cancellation);

    /// <summary>Ends this session's own host, and makes sure that the database's guards are on.</summary>
    public async Task PrepareToWriteAsync()
    {
        await StopHostAsync();
        if (await EnsureSchemaAsync(restoreGuards: true))
            say("The database's append-only guard was switched off, and is on again. Run 'indexledger verify'.");
    }

    public async ValueTask DisposeAsync()
    {
        try
        {
            await StopHostAsync();
        }
        finally
        {
            Ledger.Dispose();
            if (documents.IsValueCreated)
                await documents.Value.DisposeAsync();
            if (embedded is not null)
                await embedded.DisposeAsync();
        }
    }

    private async Task<IMessageBus> BusAsync(bool durable)
    {
        if (host is null || (durable && !isDurable))
        {
            await PrepareToWriteAsync();
            // A solo host would take every other node for dead, and release its work.
            bool isSolo = durable && !await LedgerMessaging.IsServedAsync(Ledger, cancellation);
            (host, isDurable) = (BuildHost(isSolo ? DurabilityMode.Solo : DurabilityMode.MediatorOnly), durable);
            await host.StartAsync(cancellation);
        }
        return host.MessageBus();
    }

    private async Task StopHostAsync()
    {
        using var running = host;
        host = null;
        if (running is not null)
            await running.StopAsync(CancellationToken.None);
    }

    private IHost BuildHost(DurabilityMode mode) => LedgerHost.Build(ConnectionString, mode, new CurrentProgress(this));

    private Task<bool> EnsureSchemaAsync(bool restoreGuards) =>
        LedgerSchema.EnsureAsync(
            Ledger,
            async () =>
            {
                using var setUp = BuildHost(DurabilityMode.Balanced);
                await LedgerMessaging.CreateTablesAsync(setUp.Services);
            },
            restoreGuards,
            cancellation
        );

    private sealed class CurrentProgress(LedgerSession session) : IWorkProgress
    {
        public void Report(string task, double done, double total) => session.Progress.Report(task, done, total);
    }
}
