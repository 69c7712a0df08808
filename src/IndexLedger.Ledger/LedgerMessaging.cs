using IndexLedger.Engine;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Operations;
using IndexLedger.Ledger.Recalculation;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Subscribers;
using JasperFx;
using JasperFx.CodeGeneration;
using Marten;
using Microsoft.Extensions.DependencyInjection;
using Wolverine;
using Wolverine.ErrorHandling;
using Wolverine.Marten;
using Wolverine.Postgresql;
using Wolverine.Runtime;
using Wolverine.Transports;

namespace IndexLedger.Ledger;

public static class LedgerMessaging
{
    // The last is repeated.
    private static readonly int[] RetrySeconds = [1, 2, 5, 15, 60, 300];

    /// <summary>Adds Marten, the ledger's handlers and Wolverine's PostgreSQL inbox and outbox to a host.</summary>
    /// <param name="mode">Balanced makes the host a node of the service, which shares out queued work.</param>
    public static void AddLedger(this WolverineOptions options, string connectionString, DurabilityMode mode)
    {
        options
            .Services.AddMarten(store => LedgerSchema.Configure(store, connectionString))
            .UseLightweightSessions()
            .IntegrateWithWolverine(wolverine =>
                wolverine.MessageStorageSchemaName = wolverine.TransportSchemaName = $"{Sql.Schema}_messages"
            );
        options
            .Services.AddSingleton(services => new LedgerStore(
                connectionString,
                services.GetRequiredService<IDocumentStore>,
                services.GetRequiredService<IClock>()
            ))
            .AddSingleton<LedgerMetrics>()
            .AddSingleton<Markets>()
            .AddSingleton<AssessmentLock>()
            .AddScoped<Outbox>();

        options.ServiceName = "indexledger";
        options.Durability.Mode = mode;
        options.AutoBuildMessageStorageOnStartup = AutoCreate.None;
        // Handlers are generated ahead of time, which halves the start-up of a command.
        options.CodeGeneration.TypeLoadMode = TypeLoadMode.Static;
        options.Discovery.IncludeAssembly(typeof(LedgerMessaging).Assembly);
        options.Policies.UseDurableLocalQueues();
        options.DefaultExecutionTimeout = TimeSpan.FromHours(12);

        // Queued work fails mostly because the database or a receiver is away. Each piece is safe to repeat, so it is retried until it is done.
        options.OnException<RefusalException>().MoveToErrorQueue();
        options
            .OnAnyException()
            .ScheduleRetryIndefinitely([.. RetrySeconds.Select(seconds => TimeSpan.FromSeconds(seconds))]);
        if (mode == DurabilityMode.Balanced)
            ShareWork(options);
        // A command is over in moments, and leaves retries to the service.
        else
            options.Durability.ScheduledJobFirstExecution = TimeSpan.FromDays(1);
    }

    /// <summary>Creates Wolverine's tables, those of the queues included, from a host that is not started.</summary>
    public static async Task CreateTablesAsync(IServiceProvider services)
    {
        var runtime = services.GetRequiredService<IWolverineRuntime>();
        foreach (var transport in runtime.Options.Transports.OfType<ITransportConfiguresRuntime>().ToList())
            await transport.ConfigureAsync(runtime);
        await runtime.Storage.Admin.MigrateAsync(AutoCreate.CreateOrUpdate);
    }

    public static async Task<bool> IsServedAsync(LedgerStore ledger, CancellationToken cancellation) =>
        await ledger.Database.NumberAsync(
            $"select count(*) from {Sql.Schema}_messages.wolverine_nodes where health_check > now() - interval '1 minute'",
            [],
            cancellation
        ) > 0;

    private static void ShareWork(WolverineOptions options)
    {
        Queue<RunDaily>("daily", atOnce: Environment.ProcessorCount);
        Queue<RunJob>("jobs", atOnce: 2);
        Queue<DeliverWebhook>("webhooks", atOnce: 8);

        // So that a dead node's work is taken over in seconds, not minutes.
        var durability = options.Durability;
        durability.ScheduledJobPollingTime =
            durability.FirstHealthCheckExecution =
            durability.FirstNodeReassignmentExecution =
                TimeSpan.FromSeconds(1);
        durability.HealthCheckPollingTime =
            durability.CheckAssignmentPeriod =
            durability.NodeReassignmentPollingTime =
                TimeSpan.FromSeconds(2);
        durability.StaleNodeTimeout = TimeSpan.FromSeconds(15);

        void Queue<T>(string name, int atOnce)
        {
            options.PublishMessage<T>().ToPostgresqlQueue(name);
            options
                .ListenToPostgresqlQueue(name)
                .MaximumMessagesToReceive(2 * atOnce)
                .PollingInterval(TimeSpan.FromMilliseconds(500))
                .MaximumParallelMessages(atOnce);
        }
    }
}
