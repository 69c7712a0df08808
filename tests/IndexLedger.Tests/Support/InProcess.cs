using IndexLedger.Cli;

namespace IndexLedger.Tests.Support;

/// <summary>
/// The real command line, called in the test's own process. Each command opens and closes the ledger by itself, as a
/// process would.
/// </summary>
/// <param name="ledgerOptions">The options that name the ledger.</param>
internal sealed class InProcess(params string[] ledgerOptions) : CommandRunner
{
    public static async Task<InProcess> OnNewLedgerAsync(TestPostgres postgres) =>
        new("--database", await postgres.NewLedgerDatabaseAsync());

    public override async Task<Outcome> TryAsync(params string[] arguments)
    {
        var console = CapturedConsole.Begin();
        int code = await Task.Run(() =>
            CommandLine.RunAsync([.. arguments, .. ledgerOptions], CapturedConsole.Terminal)
        );
        return new Outcome(code, console.Output, console.Messages);
    }
}
