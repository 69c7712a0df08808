using IndexLedger.Database;
using IndexLedger.Ledger;
using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Queries;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Users;
using Marten;
using Wolverine;

namespace IndexLedger.Hosting;

/// <summary>
/// One command's use of a ledger. Wolverine starts only when something is sent, so queries do not pay for it.
/// </summary>
internal sealed class LedgerSession : IAsyncDisposable
{
    private readonly EmbeddedPostgres? embedded;
    private readonly Lazy<DocumentStore> documents;
    private readonly Action<string> notify;
    private readonly CancellationToken cancellation;
    private IHost? host;
    private bool isHostDurable;

    private LedgerSession(
        EmbeddedPostgres? embedded,
        string connectionString,
        Action<string> notify,
        CancellationToken cancellation
    )
    {
        this.embedded = embedded;
        this.notify = notify;
        this.cancellation = cancellation;
        ConnectionString = connectionString;
        documents = new Lazy<DocumentStore>(CreateDocumentStore);
        Ledger = new LedgerStore(connectionString, () => documents.Value, SystemClock.Instance) { Notify = notify };
    }

    public string ConnectionString { get; }

    public LedgerStore Ledger { get; }

    public Actor Actor { get; private set; } = Actor.OperatingSystemUser(Environment.UserName);

    /// <summary>Hears from the commands that are sent from now on.</summary>
    public IWorkProgress Progress { get; set; } = new NoProgress();

    /// <summary>Set before the first command is sent, where that will load a market.</summary>
    public bool WillLoadMarket { get; set; }

    /// <param name="notify">Receives short messages for the user.</param>
    public static async Task<LedgerSession> OpenAsync(
        LedgerPlace place,
        Action<string> notify,
        CancellationToken cancellation
    )
    {
        var session = await ConnectAsync(place, notify, cancellation);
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

    public async Task<Reading> ReadAsync(KnownAt knownAt)
    {
        var view = await Ledger.ViewAsync(knownAt, cancellation);
        return new Reading(Ledger, view, Actor);
    }

    public async Task SignInAsync(string key)
    {
        var view = await Ledger.ViewAsync(KnownAt.Now, cancellation);
        var users = await UserDirectory.ReadAsync(view);
        var actor = users.Authenticate(key);
        var licences = await Licences.ReadAsync(view);
        Actor = actor with { Licence = users.WithKey(key) is { } user ? licences.Of(user) : null };
    }

    /// <param name="durable">
    /// Whether the command can send messages through the outbox, which takes longer to start.
    /// </param>
    public async Task<T> SendAsync<T>(object command, bool durable = false)
    {
        var bus = await GetBusAsync(durable);
        return await bus.InvokeAsync<T>(command, cancellation);
    }

    /// <summary>Gets ready to send, for a caller that has other work to do meanwhile.</summary>
    public Task StartAsync(bool durable) => GetBusAsync(durable);

    /// <summary>Returns once no correction waits to be assessed, whether this call or the queue did the work.</summary>
    public async Task AssessAsync()
    {
        var bus = await GetBusAsync(durable: false);
        await bus.InvokeAsync(new AssessCorrections(), cancellation);
    }

    /// <summary>Ends this session's own host, and makes sure that the database's guards are on.</summary>
    public async Task PrepareToWriteAsync()
    {
        await StopHostAsync();
        bool guardWasOff = await EnsureSchemaAsync(restoreGuards: true);
        if (guardWasOff)
            notify("The database's append-only guard was switched off, and is on again. Run 'indexledger verify'.");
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

    private static async Task<LedgerSession> ConnectAsync(
        LedgerPlace place,
        Action<string> notify,
        CancellationToken cancellation
    )
    {
        if (place.Database is not null)
        {
            string connectionString = ConnectionStrings.FromUserText(place.Database);
            return new LedgerSession(embedded: null, connectionString, notify, cancellation);
        }

        string dataFolder = place.DataFolder ?? EmbeddedPostgres.DefaultDataFolder;
        var embedded = await EmbeddedPostgres.OpenAsync(dataFolder, notify, cancellation);
        return new LedgerSession(embedded, embedded.ConnectionString, notify, cancellation);
    }

    private DocumentStore CreateDocumentStore() =>
        DocumentStore.For(options => LedgerSchema.Configure(options, ConnectionString));

    /// <summary>Starts a host, unless the one that runs will do.</summary>
    private async Task<IMessageBus> GetBusAsync(bool durable)
    {
        if (host is null || (durable && !isHostDurable))
        {
            await PrepareToWriteAsync();

            // A host starts on one core, and the standing facts are parsed meanwhile on another.
            var readAhead = WillLoadMarket ? Task.Run(ReadMarketAheadAsync) : Task.CompletedTask;
            host = BuildHost(await ChooseModeAsync(durable));
            isHostDurable = durable;
            await host.StartAsync(cancellation);
            await readAhead;
            if (WillLoadMarket)
                host.Services.GetRequiredService<LedgerStore>().TakeCacheOf(Ledger);
        }

        return host.MessageBus();
    }

    private async Task ReadMarketAheadAsync() =>
        await Markets.ReadAheadAsync(await Ledger.ViewAsync(KnownAt.Now, cancellation));

    private async Task<DurabilityMode> ChooseModeAsync(bool durable)
    {
        if (!durable)
            return DurabilityMode.MediatorOnly;

        // A solo host would take every other node for dead, and release its work.
        bool serviceIsRunning = await LedgerMessaging.IsServedAsync(Ledger, cancellation);
        return serviceIsRunning ? DurabilityMode.MediatorOnly : DurabilityMode.Solo;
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
        LedgerSchema.EnsureAsync(Ledger, CreateMessagingTablesAsync, restoreGuards, cancellation);

    private async Task CreateMessagingTablesAsync()
    {
        using var unstarted = BuildHost(DurabilityMode.Balanced);
        await LedgerMessaging.CreateTablesAsync(unstarted.Services);
    }

    /// <summary>A host outlives a command's progress bars, so it reports to whichever the session has now.</summary>
    private sealed class CurrentProgress(LedgerSession session) : IWorkProgress
    {
        public void Report(string task, double done, double total) => session.Progress.Report(task, done, total);

        public void Notify(string message) => session.notify(message);
    }
}
