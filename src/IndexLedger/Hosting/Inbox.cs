using IndexLedger.Engine;
using IndexLedger.Files;
using IndexLedger.Files.Input;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Users;
using Wolverine;

namespace IndexLedger.Hosting;

/// <summary>
/// A watched folder. Files that arrive together are one import: prices must not be published while the actions beside
/// them are refused. They then move to <c>done/</c>, or to <c>refused/</c> with the reason.
/// </summary>
internal sealed partial class Inbox(string folder, ILogger logger)
{
    /// <summary>Stays in the folder, and says how its files are read.</summary>
    private const string OptionsFile = "options.txt";

    /// <summary>
    /// How long nothing in the folder must have changed. A sender that may pause for longer writes under another name,
    /// and renames.
    /// </summary>
    private static readonly Duration QuietPeriod = Duration.FromSeconds(2);

    private string lastListing = "";
    private Instant lastChange;

    public async Task ImportAsync(IMessageBus bus, CancellationToken cancellation)
    {
        var now = SystemClock.Instance.GetCurrentInstant();
        var files = ListDataFiles();
        NoteAnyChange(files, now);
        if (files.Count == 0 || now - lastChange < QuietPeriod)
            return;

        string names = Words.Some(files.ConvertAll(file => file.Name));
        string batch = $"{now.ToDateTimeUtc():yyyyMMdd-HHmmss-fff}";
        try
        {
            var command = new ImportFacts(Actor.Policy, await ReadAsync(files, cancellation));
            var (result, position) = await bus.InvokeAsync<Recorded<ImportResult>>(command, cancellation);
            Move(files, Path.Combine(folder, "done", batch));
            Imported(logger, names, result.Added, result.Findings.Count, position);
        }
        catch (RefusalException refusal)
        {
            string refused = Path.Combine(folder, "refused", batch);
            Move(files, refused);
            await File.WriteAllTextAsync(Path.Combine(refused, "REASON.txt"), refusal.Message + "\n", cancellation);
            Refused(logger, names, refusal.Message);
        }
    }

    private List<FileInfo> ListDataFiles()
    {
        var all = Directory.CreateDirectory(folder).GetFiles();
        var data = all.Where(file => InputFile.LooksLikeData(file.Name));
        return [.. data.OrderBy(file => file.Name, StringComparer.Ordinal)];
    }

    private void NoteAnyChange(List<FileInfo> files, Instant now)
    {
        var entries = files.Select(file => $"{file.Name} {file.Length} {file.LastWriteTimeUtc.Ticks}");
        string listing = string.Join('/', entries);
        if (listing == lastListing)
            return;

        lastListing = listing;
        lastChange = now;
    }

    private async Task<InputRead> ReadAsync(List<FileInfo> files, CancellationToken cancellation)
    {
        var found = InputFile.Find(files.Select(file => file.FullName));
        var withoutFolder = found.ConvertAll(file => file with { Name = Path.GetFileName(file.Name) });
        var options = await ReadOptionsAsync(cancellation);
        return InputReader.Read(withoutFolder, options);
    }

    private async Task<ReadOptions> ReadOptionsAsync(CancellationToken cancellation)
    {
        string path = Path.Combine(folder, OptionsFile);
        if (!File.Exists(path))
            return new ReadOptions();

        byte[] bytes = await File.ReadAllBytesAsync(path, cancellation);
        return ReadOptions.ParseLines(TextFiles.Decode(bytes, OptionsFile), OptionsFile);
    }

    private static void Move(List<FileInfo> files, string target)
    {
        Directory.CreateDirectory(target);
        foreach (var file in files)
            file.MoveTo(Path.Combine(target, file.Name));
    }

    [LoggerMessage(
        LogLevel.Information,
        "Imported {Files} from the inbox: {Facts} new facts, {Findings} findings, at position {Position}"
    )]
    private static partial void Imported(ILogger logger, string files, long facts, int findings, long position);

    [LoggerMessage(LogLevel.Warning, "Refused {Files} from the inbox: {Reason}")]
    private static partial void Refused(ILogger logger, string files, string reason);
}
