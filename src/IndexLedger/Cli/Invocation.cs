using System.CommandLine;
using IndexLedger.Database;
using IndexLedger.Files.Reports;
using IndexLedger.Hosting;
using IndexLedger.Ledger.Audit;
using IndexLedger.Ledger.Queries;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Users;

namespace IndexLedger.Cli;

/// <summary>One run of a command: its options, its ledger, which is opened when first needed, and its output.</summary>
internal sealed class Invocation(ParseResult parsed, CancellationToken cancellation) : IAsyncDisposable
{
    private LedgerSession? session;

    public CancellationToken Cancellation => cancellation;
    public Format Format => parsed.GetValue(GlobalOptions.Format);
    public int ExitCode { get; set; } = Cli.ExitCode.Done;

    /// <summary>An option beats the environment, so <c>--data</c> is never overridden by a variable that names a server.</summary>
    public LedgerPlace Place =>
        (Value(GlobalOptions.Database), Value(GlobalOptions.Data)) switch
        {
            (not null, not null) => throw new UsageException("Give --data or --database, not both."),
            (null, null) => new(Variable("INDEXLEDGER_DATABASE"), Variable("INDEXLEDGER_DATA")),
            var (database, data) => new(database, data),
        };

    public T? Value<T>(Option<T> option) => parsed.GetValue(option);

    public T Required<T>(Option<T> option) => parsed.GetRequiredValue(option);

    public LocalDate Day(Option<LocalDate?> option) =>
        Value(option) ?? throw new UsageException($"Give {option.Name}.");

    public T? Value<T>(Argument<T> argument) => parsed.GetValue(argument);

    public T Required<T>(Argument<T> argument) => parsed.GetRequiredValue(argument);

    public SigningKey SigningKey =>
        new(
            Value(GlobalOptions.SigningKey)
                ?? Variable("INDEXLEDGER_SIGNING_KEY")
                ?? Path.Combine(
                    Place.DataFolder ?? Variable("INDEXLEDGER_DATA") ?? EmbeddedPostgres.DefaultDataFolder,
                    "signing-key.pem"
                ),
            Terminal.Say
        );

    /// <param name="place">Another ledger than the one that the options name. The user's key is not for that one.</param>
    public async Task<LedgerSession> SessionAsync(LedgerPlace? place = null)
    {
        if (session is not null)
            return session;
        session = await LedgerSession.OpenAsync(place ?? Place, Terminal.Say, cancellation);
        if (place is null && (Value(GlobalOptions.Key) ?? Variable("INDEXLEDGER_KEY")) is { } key)
            await session.SignInAsync(key);
        return session;
    }

    public async Task<Reading> ReadAsync() =>
        await (await SessionAsync()).ReadAsync(Value(GlobalOptions.KnownAt) ?? KnownAt.Now);

    public async Task ShowAsync(IQuery query) => Show(await (await ReadAsync()).AskAsync(query));

    public void Show(Report report) => Terminal.Show(report, Format);

    /// <param name="durable">Whether the command can send messages through the outbox.</param>
    public async Task<T> SendAsync<T>(Func<Actor, object> command, bool durable = false)
    {
        if (Value(GlobalOptions.KnownAt) is not null)
            throw new UsageException("--known-at is for queries. A command always acts on the ledger as it is now.");
        var open = await SessionAsync();
        return await open.SendAsync<T>(command(open.Actor), durable);
    }

    /// <summary>Sends a long command, with progress bars where standard error is a terminal.</summary>
    public async Task<T> SendLongAsync<T>(string title, Func<Actor, object> command, bool durable = false)
    {
        var open = await SessionAsync();
        return await ProgressBars.RunAsync(title, progress =>
        {
            open.Progress = progress;
            return SendAsync<T>(command, durable);
        });
    }

    public ValueTask DisposeAsync() => session?.DisposeAsync() ?? ValueTask.CompletedTask;

    public static string? Variable(string name) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;
}

internal static class CommandActions
{
    public static Command Does(this Command command, Func<Invocation, Task> action)
    {
        command.SetAction(
            async (parsed, cancellation) =>
            {
                await using var invocation = new Invocation(parsed, cancellation);
                await action(invocation);
                return invocation.ExitCode;
            }
        );
        return command;
    }

    public static Command Does(this Command command, Action<Invocation> action) =>
        command.Does(invocation =>
        {
            action(invocation);
            return Task.CompletedTask;
        });

    public static Command Answers(this Command command, Func<Invocation, IQuery> query) =>
        command.Does(invocation => invocation.ShowAsync(query(invocation)));
}
