using IndexLedger.Ledger;
using Wolverine;

namespace IndexLedger.Hosting;

/// <summary>The Wolverine host that handles commands.</summary>
internal static class LedgerHost
{
    public static IHost Build(string connectionString, DurabilityMode mode, IWorkProgress progress)
    {
        var builder = Host.CreateEmptyApplicationBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.Services.AddSingleton<IHostLifetime, CommandLifetime>().AddLedgerHost(connectionString, mode, progress);
        return builder.Build();
    }

    public static void AddLedgerHost(
        this IServiceCollection services,
        string connectionString,
        DurabilityMode mode,
        IWorkProgress progress
    ) =>
        services
            .AddSingleton<IClock>(SystemClock.Instance)
            .AddSingleton(progress)
            .AddWolverine(ExtensionDiscovery.ManualOnly, options =>
            {
                options.ApplicationAssembly = typeof(LedgerHost).Assembly;
                options.CodeGeneration.GeneratedCodeOutputPath = Path.GetFullPath("src/IndexLedger/Generated");
                options.AddLedger(connectionString, mode);
            });
}

/// <summary>The command line handles Ctrl-C itself.</summary>
internal sealed class CommandLifetime : IHostLifetime
{
    public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
