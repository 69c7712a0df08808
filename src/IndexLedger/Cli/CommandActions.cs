using System.CommandLine;
using IndexLedger.Ledger.Queries;

namespace IndexLedger.Cli;

/// <summary>Gives a command what it does, in terms of an <see cref="Invocation"/>.</summary>
internal static class CommandActions
{
    public static Command WithAction(this Command command, Func<Invocation, Task> action)
    {
        command.SetAction((parsed, cancellation) => RunAsync(action, parsed, cancellation));
        return command;
    }

    public static Command WithAction(this Command command, Action<Invocation> action) =>
        command.WithAction(run =>
        {
            action(run);
            return Task.CompletedTask;
        });

    /// <summary>For a command that only shows the answer to a query.</summary>
    public static Command WithQuery(this Command command, Func<Invocation, IQuery> createQuery) =>
        command.WithAction(run => run.ShowAsync(createQuery(run)));

    private static async Task<int> RunAsync(
        Func<Invocation, Task> action,
        ParseResult parsed,
        CancellationToken cancellation
    )
    {
        var context = (CommandContext)parsed.InvocationConfiguration;
        await using var run = new Invocation(parsed, context.Globals, context.Terminal, cancellation);
        await action(run);
        return run.ExitCode;
    }
}
