using System.CommandLine;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Queries;
using IndexLedger.Ledger.Subscribers;

namespace IndexLedger.Cli;

internal sealed class FilesCommand
{
    private readonly Argument<string> id = Options.IndexId();
    private readonly Option<LocalDate?> on = Options.OnOrLastPublished();
    private readonly Option<FileKind?> kind = Options.OptionalChoice<FileKind>("--kind", "Only this file.");
    private readonly Option<string> folder = Options.Text(
        "--out",
        "DIR",
        "The folder to write to: CSV, or as --format says. Without it, the one file is printed."
    );

    public Command Build()
    {
        var command = new Command("files", "A day's subscriber files.") { id, on, kind, folder };
        return command.WithAction(RunAsync);
    }

    private Task RunAsync(Invocation run)
    {
        if (run.Get(folder) is { } path)
            return WriteAsync(run, new SubscriberFolder(path) { Format = run.FileFormat });
        if (run.Get(kind) is { } onlyKind)
            return PrintAsync(run, onlyKind);
        throw new UsageException("Give --out for all the files, or --kind to print one.");
    }

    private async Task PrintAsync(Invocation run, FileKind fileKind)
    {
        var reading = await run.ReadAsync();
        var index = await reading.IndexAsync(run.GetRequired(id));
        var day = await FindDayAsync(run, reading, index);
        var file = await reading.AskAsync(new SubscriberFile(index.Id, day, fileKind));
        run.Show(file);
    }

    private async Task WriteAsync(Invocation run, SubscriberFolder target)
    {
        var reading = await run.ReadAsync();
        var index = await reading.IndexAsync(run.GetRequired(id));
        var day = await FindDayAsync(run, reading, index);
        FileKind[]? kinds = run.Get(kind) is { } onlyKind ? [onlyKind] : null;

        var written = await target.WriteDayAsync(reading, index, day, kinds);
        foreach (string path in written)
            run.Terminal.Output.WriteLine(path);
        if (written.Count == 0)
            run.Notify("The folder already holds these files.");
    }

    private async Task<LocalDate> FindDayAsync(Invocation run, Reading reading, IndexRecord index)
    {
        var askedFor = run.Get(on) ?? await reading.LastDayAsync(index.Id);
        var published = await reading.DayAsync(index, askedFor);
        return published.Date;
    }
}
