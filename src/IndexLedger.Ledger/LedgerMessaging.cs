using IndexLedger.Ledger.Storage;
using JasperFx;
using JasperFx.CodeGeneration;
using Marten;
using Microsoft.Extensions.DependencyInjection;
using Wolverine;
using Wolverine.ErrorHandling;
using Wolverine.Marten;

namespace IndexLedger.Ledger;

public static class LedgerMessaging
{
    /// <summary>Adds Marten, the ledger's handlers and Wolverine's PostgreSQL inbox and outbox to a host.</summary>
    public static void AddLedger(this WolverineOptions options, string connectionString, DurabilityMode mode)
    {
        options.Services.AddMarten(store => LedgerSchema.Configure(store, connectionString)).UseLightweightSessions()
            .IntegrateWithWolverine(wolverine => wolverine.MessageStorageSchemaName = $"{Sql.Schema}_messages");
        options.Services.AddSingleton<LedgerStore>().AddScoped<Outbox>();

        options.Durability.Mode = mode;
        options.AutoBuildMessageStorageOnStartup = AutoCreate.None;
        // Handlers are generated ahead of time, which halves the start-up of a command.
        options.CodeGeneration.TypeLoadMode = TypeLoadMode.Static;
        options.Discovery.IncludeAssembly(typeof(LedgerMessaging).Assembly);
        options.Policies.UseDurableLocalQueues();
        // Queued work fails mostly because the database is away. Each piece is safe to repeat, so it is retried until it is done.
        options.OnAnyException().ScheduleRetryIndefinitely(TimeSpan.FromSeconds(1), TimeSpan.FromSeconds(5), TimeSpan.FromSeconds(30));
        options.DefaultExecutionTimeout = TimeSpan.FromHours(12);
    }
}
