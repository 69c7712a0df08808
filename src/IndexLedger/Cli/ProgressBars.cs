using System.Collections.Concurrent;
using IndexLedger.Ledger;
using Spectre.Console;

namespace IndexLedger.Cli;

/// <summary>
/// A bar for each task, on standard error. They are drawn only on a terminal, and cleared at the end.
/// </summary>
internal sealed class ProgressBars(ProgressContext context) : IWorkProgress
{
    private readonly ConcurrentDictionary<string, Lazy<ProgressTask>> bars = [];

    public static Task<T> RunAsync<T>(string title, Func<IWorkProgress, Task<T>> work)
    {
        if (Console.IsErrorRedirected)
            return work(new NoProgress());
        return AnsiConsole
            .Create(new() { Out = new AnsiConsoleOutput(Console.Error) })
            .Progress()
            .AutoClear(true)
            .HideCompleted(true)
            .Columns(
                new TaskDescriptionColumn { Alignment = Justify.Left },
                new ProgressBarColumn(),
                new ElapsedTimeColumn()
            )
            .StartAsync(context =>
            {
                context.AddTask(Markup.Escape(title)).IsIndeterminate = true;
                return work(new ProgressBars(context));
            });
    }

    public void Report(string task, double done, double total) =>
        bars.GetOrAdd(task, name => new(() => context.AddTask(Markup.Escape($"  {name}")))).Value.Value =
            total > 0 ? 100 * done / total : 100;
}
