using System.Diagnostics;

namespace IndexLedger.Tests.Support;

/// <summary>The real <c>indexledger</c> program, in a new process for each command.</summary>
/// <param name="ledgerOptions">The options that name the ledger.</param>
internal sealed class Executable(params string[] ledgerOptions) : CommandRunner
{
    private static readonly string FileName = OperatingSystem.IsWindows() ? "indexledger.exe" : "indexledger";

    /// <summary>Variables that each process is given.</summary>
    public Dictionary<string, string?> Environment { get; } = [];

    /// <summary>Null for the one that is built beside the tests.</summary>
    public string? Program { get; init; }

    public static async Task<Executable> OnNewDatabaseAsync(TestPostgres postgres) =>
        new("--database", await postgres.NewDatabaseAsync());

    public Process Start(params string[] arguments)
    {
        string program = Program ?? Path.Combine(AppContext.BaseDirectory, FileName);
        var start = new ProcessStartInfo(program, [.. arguments, .. ledgerOptions])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var (name, value) in Environment)
            start.Environment[name] = value;
        return Process.Start(start) ?? throw new InvalidOperationException("The program did not start.");
    }

    public override async Task<Outcome> TryAsync(params string[] arguments)
    {
        using var process = Start(arguments);
        var output = process.StandardOutput.ReadToEndAsync(Cancellation);
        var messages = process.StandardError.ReadToEndAsync(Cancellation);
        await process.WaitForExitAsync(Cancellation);
        return new Outcome(process.ExitCode, await output, await messages);
    }
}
