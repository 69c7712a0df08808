using IndexLedger.Engine;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Publishing;
using IndexLedger.Ledger.Queries;
using IndexLedger.Ledger.Users;

namespace IndexLedger.Ledger.Subscribers;

/// <summary>
/// Writes files under <c>INDEX/DATE/</c>. A file appears whole, and is never changed: new content gets a new name.
/// </summary>
public sealed class SubscriberFolder(string root)
{
    /// <summary>How much of a back-calculation is written. Earlier days are there on request.</summary>
    private const int MostNewDays = 25;

    private static readonly FileKind[] LookAheadKinds =
    [
        FileKind.NextOpen,
        FileKind.ProForma,
        FileKind.Actions,
        FileKind.Notices,
    ];

    /// <summary>CSV, Parquet or xlsx.</summary>
    internal Format Format { get; init; } = Format.Csv;

    /// <returns>The paths of the files that were not there yet.</returns>
    public async Task<List<string>> WriteDayAsync(
        Reading reading,
        IndexRecord index,
        LocalDate date,
        IEnumerable<FileKind>? kinds = null
    )
    {
        // The folder is for subscribers, whoever writes it.
        var subscriber = reading.Actor with { Role = Role.Reader };
        var asSubscriber = reading with { Actor = subscriber };
        List<string> written = [];
        foreach (var kind in kinds ?? SubscriberFile.KindsOf(index, reading))
        {
            var report = await asSubscriber.AskAsync(new SubscriberFile(index.Id, date, kind));
            // With the position in it, a file would have new content after every write to the ledger.
            byte[] content = ReportFile.ToBytes(report with { Position = null }, Format);
            string path = Path.Combine(FolderOf(index, date), ReportFile.NameOf(report, Format) ?? "");
            if (await SaveIfChangedAsync(path, content) is { } saved)
                written.Add(saved);
        }
        return written;
    }

    /// <summary>
    /// Writes the days published, restated or retracted since the last call, the levels that a corrected rate has
    /// changed, and the latest day's look-ahead again if that has changed.
    /// </summary>
    public async Task CatchUpAsync(Reading reading, IndexRecord index)
    {
        string positionFile = Path.Combine(root, index.Id, ".position");
        long? writtenThrough = await ReadPositionAsync(positionFile);
        var days = await reading.SummariesAsync(index.Id);
        if (days.Count == 0)
            return;

        foreach (var day in DaysToWrite(days, writtenThrough))
            await WriteDayAsync(reading, index, day.Date);
        foreach (var retraction in await reading.RetractionsAsync(index.Id))
        {
            if (Directory.Exists(FolderOf(index, retraction.Date)))
                await WriteDayAsync(reading, index, retraction.Date);
        }

        await ReissueConvertedLevelsAsync(reading, index, days, writtenThrough);
        var latest = days[^1].Date;
        var kinds = SubscriberFile
            .KindsOf(index, reading)
            .Where(kind => LookAheadKinds.Contains(kind) || Lacks(index, latest, kind));
        await WriteDayAsync(reading, index, latest, [.. kinds]);
        await File.WriteAllTextAsync(positionFile, $"{reading.View.Position}");
    }

    private static async Task<long?> ReadPositionAsync(string path)
    {
        if (!File.Exists(path))
            return null;
        string text = await File.ReadAllTextAsync(path);
        return long.TryParse(text, out long position) ? position : null;
    }

    /// <param name="writtenThrough">The ledger's position at the last call; null if there was none.</param>
    private static IEnumerable<DaySummary> DaysToWrite(List<DaySummary> days, long? writtenThrough)
    {
        if (writtenThrough is not { } position)
            return days.TakeLast(MostNewDays);

        bool isBackCalculation = days[0].Position > position;
        var firstRecentDay = days[Math.Max(0, days.Count - MostNewDays)].Date;
        var newDays = days.Where(day => day.Position > position);
        return isBackCalculation ? newDays.Where(day => day.Version > 1 || day.Date >= firstRecentDay) : newDays;
    }

    /// <returns>The path written; null where the latest issue holds the same content.</returns>
    private static async Task<string?> SaveIfChangedAsync(string path, byte[] content)
    {
        string folder = Path.GetDirectoryName(path) ?? ".";
        Directory.CreateDirectory(folder);
        int latestIssue = 0;
        while (File.Exists(PathOfIssue(path, latestIssue + 1)))
            latestIssue++;
        if (latestIssue > 0 && (await File.ReadAllBytesAsync(PathOfIssue(path, latestIssue))).SequenceEqual(content))
            return null;

        string draft = Path.Combine(folder, $".{Guid.NewGuid():N}.part");
        string nextIssue = PathOfIssue(path, latestIssue + 1);
        await File.WriteAllBytesAsync(draft, content);
        File.Move(draft, nextIssue);
        return nextIssue;
    }

    private static string PathOfIssue(string path, int issue) =>
        issue == 1 ? path : $"{Path.ChangeExtension(path, null)}-{issue}{Path.GetExtension(path)}";

    /// <summary>
    /// Writes the levels file again for each day in the folder whose exchange rate has been corrected since.
    /// </summary>
    private async Task ReissueConvertedLevelsAsync(
        Reading reading,
        IndexRecord index,
        List<DaySummary> days,
        long? writtenThrough
    )
    {
        var currencies = index.Rulebook.OtherCurrencies;
        var rateCorrections = await RateCorrections.ReadAsync(reading.View, index, currencies);
        foreach (var day in days)
        {
            var corrections = currencies.SelectMany(currency => rateCorrections.Of(day, currency));
            bool hasNewCorrection = corrections.Any(correction => correction.Position > writtenThrough);
            if (hasNewCorrection && Directory.Exists(FolderOf(index, day.Date)))
                await WriteDayAsync(reading, index, day.Date, [FileKind.Levels]);
        }
    }

    /// <summary>As a folder does whose licence has just grown.</summary>
    private bool Lacks(IndexRecord index, LocalDate date, FileKind kind)
    {
        string folder = FolderOf(index, date);
        return !Directory.Exists(folder) || !Directory.EnumerateFiles(folder, $"*_{Words.Name(kind)}.v*").Any();
    }

    private string FolderOf(IndexRecord index, LocalDate date) => Path.Combine(root, index.Id, date.Iso());
}
