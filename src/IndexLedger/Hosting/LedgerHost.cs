using IndexLedger.Ledger;
using Wolverine;

namespace IndexLedger.Hosting;

/// <summary>The Wolverine host that handles commands.</summary>
internal static class LedgerHost
{
    public static IHost Build(string connectionString, DurabilityMode mode, IWorkProgress progress)
    {
        var settings = new HostApplicationBuilderSettings { ContentRootPath = AppContext.BaseDirectory };
        var builder = Host.CreateEmptyApplicationBuilder(settings);
        builder.Services.AddLedgerHost(connectionString, mode, progress);
        return builder.Build();
    }

    public static void AddLedgerHost(
        this IServiceCollection services,
        string connectionString,
        DurabilityMode mode,
        IWorkProgress progress
    )
    {
        services.AddSingleton<IHostLifetime, CommandLifetime>();
        services.AddSingleton<IClock>(SystemClock.Instance);
        services.AddSingleton(progress);
        services.AddWolverine(ExtensionDiscovery.ManualOnly, options =>
        {
            options.ApplicationAssembly = typeof(LedgerHost).Assembly;
            options.CodeGeneration.GeneratedCodeOutputPath = Path.GetFullPath("src/IndexLedger/Generated");
            options.AddLedger(connectionString, mode);
        });
    }
}
