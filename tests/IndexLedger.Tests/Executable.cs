using System.Diagnostics;

namespace IndexLedger.Tests;

internal sealed record Outcome(int Code, string Output, string Messages);

/// <summary>The real <c>indexledger</c> program, run on one ledger.</summary>
/// <param name="place">The options that name the ledger.</param>
internal sealed class Executable(params string[] place)
{
    public static string Path { get; } =
        System.IO.Path.Combine(
            AppContext.BaseDirectory,
            OperatingSystem.IsWindows() ? "indexledger.exe" : "indexledger"
        );

    public Dictionary<string, string> Environment { get; } = [];

    public static async Task<Executable> OnNewDatabaseAsync(TestPostgres postgres) =>
        new("--database", await postgres.NewDatabaseAsync());

    public Process Start(params string[] arguments)
    {
        var start = new ProcessStartInfo(Path, [.. arguments, .. place])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (
            string name in start
                .Environment.Keys.Where(name =>
                    name.StartsWith("INDEXLEDGER_", StringComparison.Ordinal) && name != "INDEXLEDGER_POSTGRES_BIN"
                )
                .ToList()
        )
        {
            start.Environment.Remove(name);
        }

        foreach (var (name, value) in Environment)
            start.Environment[name] = value;
        return Process.Start(start) ?? throw new InvalidOperationException("The program did not start.");
    }

    public async Task<Outcome> TryAsync(params string[] arguments)
    {
        using var process = Start(arguments);
        var (output, messages) = (
            process.StandardOutput.ReadToEndAsync(Cancellation),
            process.StandardError.ReadToEndAsync(Cancellation)
        );
        await process.WaitForExitAsync(Cancellation);
        return new(process.ExitCode, await output, await messages);
    }

    /// <returns>Standard output, of a run that must succeed.</returns>
    public async Task<string> RunAsync(params string[] arguments)
    {
        var outcome = await TryAsync(arguments);
        Assert.True(
            outcome.Code == 0,
            $"{string.Join(' ', arguments)} exited with {outcome.Code}:\n{outcome.Messages}"
        );
        return outcome.Output;
    }

    public async Task<List<Csv.Row>> RowsAsync(params string[] arguments) =>
        Csv.Parse(await RunAsync([.. arguments, "--format", "csv"]));

    public async Task<string> PositionAsync() => (await RunAsync("position")).Trim();

    /// <summary>Runs a command that must fail with <paramref name="code"/>, a message, and no stack trace.</summary>
    public async Task AssertFailsAsync(int code, string[] arguments, params string[] parts)
    {
        var outcome = await TryAsync(arguments);
        AssertSays(outcome.Messages, parts);
        Assert.DoesNotContain("   at ", outcome.Messages);
        Assert.Equal(code, outcome.Code);
    }
}
