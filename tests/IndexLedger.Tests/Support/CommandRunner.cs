namespace IndexLedger.Tests.Support;

/// <summary>
/// Runs <c>indexledger</c> commands on one ledger. Use <see cref="Executable"/> where the test is about the process,
/// and otherwise <see cref="InProcess"/>, which saves about two seconds of compiling for each command.
/// </summary>
internal abstract class CommandRunner
{
    public abstract Task<Outcome> TryAsync(params string[] arguments);

    /// <returns>Standard output, of a run that must succeed.</returns>
    public async Task<string> RunAsync(params string[] arguments)
    {
        var outcome = await TryAsync(arguments);
        string command = string.Join(' ', arguments);
        Assert.True(outcome.Code == 0, $"{command} exited with {outcome.Code}:\n{outcome.Messages}");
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
        Assert.DoesNotContain(Outcome.StackFrame, outcome.Messages);
        Assert.Equal(code, outcome.Code);
    }
}
