using System.CommandLine;
using System.CommandLine.Invocation;
using IndexLedger.Database;
using IndexLedger.Engine;

namespace IndexLedger.Cli;

/// <summary>Parses the arguments, runs the command that they name, and turns a failure into an exit code.</summary>
internal static class CommandLine
{
    private const string Interrupted =
        "Interrupted. What was recorded is whole, and running the command again carries on.";

    private static readonly TimeSpan TimeToStop = TimeSpan.FromSeconds(30);

    public static RootCommand Build() => Build(new GlobalOptions());

    public static async Task<int> RunAsync(string[] args, Terminal terminal)
    {
        var globals = new GlobalOptions();
        // A reason or a file name that starts with @ is text, not a response file.
        var parsing = new ParserConfiguration { ResponseFileTokenReplacer = null };
        var parsed = Build(globals).Parse(args.Length == 0 ? ["--help"] : args, parsing);
        if (parsed.Action is ParseErrorAction)
        {
            ReportWrongUsage(parsed, terminal);
            return ExitCode.WrongUsage;
        }

        var context = new CommandContext(terminal, globals)
        {
            Output = terminal.Output,
            EnableDefaultExceptionHandler = false,
            ProcessTerminationTimeout = TimeToStop,
        };
        try
        {
            return await parsed.InvokeAsync(context);
        }
        catch (Exception error) when (Explain(error) is { } failure)
        {
            terminal.Notify(failure.Message);
            return failure.Code;
        }
    }

    private static RootCommand Build(GlobalOptions globals)
    {
        var root = new RootCommand(
            "Administers equity indices on an append-only ledger. New here? Try 'indexledger demo'."
        );
        globals.AddTo(root);

        Command[] commands =
        [
            new DemoCommand().Build(),
            new ImportCommand().Build(),
            CheckCommand.Build(),
            new WithdrawCommand().Build(),
            .. SecurityCommands.Build(),
            ProfileCommands.Build(),
            RulebookCommands.Build(),
            new BacktestCommand().Build(),
            IndexCommands.Build(),
            .. CalculateCommand.Build(),
            .. HoldCommands.Build(),
            InboxCommands.Build(),
            BasketCommands.Build(),
            .. QueryCommands.Build(),
            new CompareCommand().Build(),
            CaseCommands.Build(),
            ProposalCommands.Build(),
            UserCommands.Build(),
            LicenceCommands.Build(),
            RecordCommands.Build(),
            AuditCommands.Build(),
            new VerifyCommand().Build(),
            .. LedgerCommands.Build(),
            new ServeCommand().Build(),
            .. SubscriberCommands.Build(),
            WebhookCommands.Build(),
        ];
        foreach (var command in commands)
            root.Subcommands.Add(command);
        return root;
    }

    private static void ReportWrongUsage(ParseResult parsed, Terminal terminal)
    {
        foreach (var error in parsed.Errors)
            terminal.Notify(error.Message);
        terminal.Notify($"See '{FullNameOf(parsed.CommandResult.Command)} --help'.");
    }

    private static string FullNameOf(Command command)
    {
        var parent = command.Parents.OfType<Command>().FirstOrDefault();
        return parent is null ? "indexledger" : $"{FullNameOf(parent)} {command.Name}";
    }

    /// <summary>Null for a bug, which should end the program with its stack trace.</summary>
    private static Failure? Explain(Exception error) =>
        error switch
        {
            UsageException => new Failure(ExitCode.WrongUsage, error.Message),
            RefusalException => new Failure(ExitCode.Refused, error.Message),
            DatabaseUnavailableException => new Failure(ExitCode.DatabaseUnavailable, error.Message),
            OperationCanceledException => new Failure(ExitCode.Interrupted, Interrupted),
            _ when DatabaseFaults.Describe(error) is { } fault => new Failure(ExitCode.DatabaseUnavailable, fault),
            IOException or UnauthorizedAccessException => new Failure(ExitCode.Refused, error.Message),
            AggregateException { InnerException: { } inner } => Explain(inner),
            _ => null,
        };

    private sealed record Failure(int Code, string Message);
}
