using IndexLedger.Ledger;
using JasperFx;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Wolverine;

namespace IndexLedger.Hosting;

/// <summary>The Wolverine host that handles commands.</summary>
internal static class LedgerHost
{
    public static IHost Build(string connectionString, DurabilityMode mode, IWorkProgress progress, IClock clock)
    {
        var builder = Host.CreateEmptyApplicationBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.Services.AddSingleton(clock).AddSingleton(progress).AddSingleton<IHostLifetime, CommandLifetime>();
        builder.Services.AddWolverine(ExtensionDiscovery.ManualOnly, options =>
        {
            options.ApplicationAssembly = typeof(LedgerHost).Assembly;
            options.CodeGeneration.GeneratedCodeOutputPath = Path.GetFullPath("src/IndexLedger/Generated");
            options.AddLedger(connectionString, mode);
        });
        return builder.Build();
    }

    /// <summary>Runs Wolverine's <c>codegen</c> command, which needs no database.</summary>
    public static Task<int> GenerateCodeAsync(string[] args) =>
        Build("Host=localhost", DurabilityMode.Solo, new NoProgress(), SystemClock.Instance).RunJasperFxCommands(args);

    /// <summary>The command line handles Ctrl-C itself.</summary>
    private sealed class CommandLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
