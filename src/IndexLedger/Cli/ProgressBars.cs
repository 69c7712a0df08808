using System.Collections.Concurrent;
using IndexLedger.Ledger;
using Spectre.Console;

namespace IndexLedger.Cli;

/// <summary>A bar for each task. They are cleared at the end.</summary>
internal sealed class ProgressBars(ProgressContext context) : IWorkProgress
{
    // Lazy, so that two threads that report a new task at once add one bar.
    private readonly ConcurrentDictionary<string, Lazy<ProgressTask>> bars = [];

    public static Task<T> RunAsync<T>(TextWriter window, string title, Func<IWorkProgress, Task<T>> work)
    {
        var console = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(window) });
        var display = console.Progress();
        display.AutoClear = true;
        display.HideCompleted = true;
        display.Columns(
            new TaskDescriptionColumn { Alignment = Justify.Left },
            new ProgressBarColumn(),
            new ElapsedTimeColumn()
        );
        return display.StartAsync(context =>
        {
            var heading = context.AddTask(Markup.Escape(title));
            heading.IsIndeterminate = true;
            return work(new ProgressBars(context));
        });
    }

    public void Report(string task, double done, double total)
    {
        var bar = bars.GetOrAdd(task, name => new Lazy<ProgressTask>(() => AddBar(name))).Value;
        double percent = total > 0 ? 100 * done / total : 100;
        bar.Value = percent;
    }

    private ProgressTask AddBar(string name) => context.AddTask(Markup.Escape($"  {name}"));
}
