using IndexLedger.Engine;
using IndexLedger.Files;
using IndexLedger.Files.Input;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Users;
using Wolverine;

namespace IndexLedger.Hosting;

/// <summary>
/// A watched folder. Files that arrive together are one import: prices must not be published while the actions beside them are refused.
/// They then move to <c>done/</c>, or to <c>refused/</c> with the reason.
/// </summary>
internal sealed partial class Inbox(string folder, ILogger logger)
{
    /// <summary>How long nothing in the folder must have changed. A sender that may pause for longer writes under another name, and renames.</summary>
    private static readonly Duration Settling = Duration.FromSeconds(2);

    /// <summary>Stays in the folder, and says how its files are read.</summary>
    private const string OptionsFile = "options.txt";

    private (string Listing, Instant Since) last = ("", default);

    public async Task ImportAsync(IMessageBus bus, CancellationToken cancellation)
    {
        var now = SystemClock.Instance.GetCurrentInstant();
        var files = Directory
            .CreateDirectory(folder)
            .GetFiles()
            .Where(file => InputFile.LooksLikeData(file.Name))
            .OrderBy(file => file.Name, StringComparer.Ordinal)
            .ToList();
        string listing = string.Join(
            '/',
            files.Select(file => $"{file.Name} {file.Length} {file.LastWriteTimeUtc.Ticks}")
        );
        if (listing != last.Listing)
            last = (listing, now);
        if (files.Count == 0 || now - last.Since < Settling)
            return;

        string names = Words.Some(files.ConvertAll(file => file.Name)),
            batch = $"{now.ToDateTimeUtc():yyyyMMdd-HHmmss-fff}";
        try
        {
            var input = InputReader.Read(
                InputFile
                    .Find(files.Select(file => file.FullName))
                    .ConvertAll(file => file with { Name = Path.GetFileName(file.Name) }),
                await OptionsAsync(cancellation)
            );
            var (result, position) = await bus.InvokeAsync<Recorded<ImportResult>>(
                new ImportFacts(Actor.Policy, input),
                cancellation
            );
            Move(files, Path.Combine("done", batch));
            Imported(logger, names, result.Added, result.Findings.Count, position);
        }
        catch (RefusalException refusal)
        {
            await File.WriteAllTextAsync(
                Path.Combine(Move(files, Path.Combine("refused", batch)), "REASON.txt"),
                refusal.Message + "\n",
                cancellation
            );
            Refused(logger, names, refusal.Message);
        }
    }

    private async Task<ReadOptions> OptionsAsync(CancellationToken cancellation)
    {
        string path = Path.Combine(folder, OptionsFile);
        return File.Exists(path)
            ? ReadOptions.ParseLines(
                TextFiles.Decode(await File.ReadAllBytesAsync(path, cancellation), OptionsFile),
                OptionsFile
            )
            : new();
    }

    private string Move(List<FileInfo> files, string below)
    {
        string target = Directory.CreateDirectory(Path.Combine(folder, below)).FullName;
        foreach (var file in files)
            file.MoveTo(Path.Combine(target, file.Name));
        return target;
    }

    [LoggerMessage(
        LogLevel.Information,
        "Imported {Files} from the inbox: {Facts} new facts, {Findings} findings, at position {Position}"
    )]
    private static partial void Imported(ILogger logger, string files, long facts, int findings, long position);

    [LoggerMessage(LogLevel.Warning, "Refused {Files} from the inbox: {Reason}")]
    private static partial void Refused(ILogger logger, string files, string reason);
}
