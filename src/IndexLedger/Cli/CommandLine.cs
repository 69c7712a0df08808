using System.CommandLine;
using System.CommandLine.Invocation;
using IndexLedger.Database;
using IndexLedger.Engine;

namespace IndexLedger.Cli;

internal static class ExitCode
{
    public const int Done = 0;
    public const int Refused = 1;
    public const int WrongUsage = 2;
    public const int DatabaseUnavailable = 3;
    public const int Interrupted = 130;
}

internal static class CommandLine
{
    public static RootCommand Build()
    {
        RootCommand root = new(
            "Administers equity indices on an append-only ledger. New here? Try 'indexledger demo'."
        );
        foreach (var option in GlobalOptions.All)
            root.Options.Add(option);
        Command[] commands =
        [
            DemoCommand.Build(),
            .. FactCommands.Build(),
            RulebookCommands.Build(),
            .. IndexCommands.Build(),
            .. QueryCommands.Build(),
            CaseCommands.Build(),
            ProposalCommands.Build(),
            .. PeopleCommands.Build(),
            .. AuditCommands.Build(),
            .. LedgerCommands.Build(),
            ServeCommand.Build(),
            .. SubscriberCommands.Build(),
        ];
        foreach (var command in commands)
            root.Subcommands.Add(command);
        return root;
    }

    public static async Task<int> RunAsync(string[] args)
    {
        // A reason or a file name that starts with @ is text, not a response file.
        var parsed = Build().Parse(args is [] ? ["--help"] : args, new() { ResponseFileTokenReplacer = null });
        if (parsed.Action is ParseErrorAction)
        {
            foreach (var error in parsed.Errors)
                Terminal.Say(error.Message);
            Terminal.Say($"See '{string.Join(' ', PathTo(parsed.CommandResult.Command))} --help'.");
            return ExitCode.WrongUsage;
        }
        try
        {
            return await parsed.InvokeAsync(
                new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = TimeSpan.FromSeconds(30) }
            );
        }
        catch (Exception error) when (Explain(error) is var (code, message))
        {
            Terminal.Say(message);
            return code;
        }
    }

    private static IEnumerable<string> PathTo(Command command) =>
        command.Parents.OfType<Command>().FirstOrDefault() is { } parent
            ? PathTo(parent).Append(command.Name)
            : ["indexledger"];

    private static (int Code, string Message)? Explain(Exception error) =>
        error switch
        {
            UsageException => (ExitCode.WrongUsage, error.Message),
            RefusalException => (ExitCode.Refused, error.Message),
            DatabaseUnavailableException => (ExitCode.DatabaseUnavailable, error.Message),
            OperationCanceledException => (
                ExitCode.Interrupted,
                "Interrupted. What was recorded is whole, and running the command again carries on."
            ),
            _ when DatabaseFaults.Describe(error) is { } fault => (ExitCode.DatabaseUnavailable, fault),
            IOException or UnauthorizedAccessException => (ExitCode.Refused, error.Message),
            AggregateException { InnerException: { } inner } => Explain(inner),
            _ => null,
        };
}
