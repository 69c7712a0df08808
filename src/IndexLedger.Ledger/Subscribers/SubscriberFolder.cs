using IndexLedger.Engine;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Queries;
using IndexLedger.Ledger.Users;

namespace IndexLedger.Ledger.Subscribers;

/// <summary>Writes files under <c>INDEX/DATE/</c>. A file appears whole, and is never changed: new content gets a new name.</summary>
public sealed class SubscriberFolder(string root)
{
    /// <summary>How much of a back-calculation is written. Earlier days are there on request.</summary>
    private const int MostNewDays = 25;

    /// <returns>The paths of the files that were not there yet.</returns>
    public async Task<List<string>> WriteDayAsync(
        Reading reading,
        IndexRecord index,
        LocalDate date,
        IEnumerable<FileKind>? kinds = null
    )
    {
        List<string> written = [];
        foreach (var kind in kinds ?? SubscriberFile.KindsOf(index))
        {
            // The folder is for subscribers, whoever writes it.
            var report = await (reading with { Actor = reading.Actor with { Role = Role.Reader } }).AskAsync(
                new SubscriberFile(index.Id, date, kind)
            );
            using var text = new StringWriter();
            ReportWriter.WriteCsv(report, text);
            if (
                await SaveAsync(Path.Combine(root, index.Id, date.Iso(), report.FileName ?? ""), text.ToString()) is
                { } path
            )
            {
                written.Add(path);
            }
        }
        return written;
    }

    /// <summary>Writes the days published or restated since the last call, the levels that a corrected rate has changed, and the latest day's look-ahead again if that has changed.</summary>
    public async Task CatchUpAsync(Reading reading, IndexRecord index)
    {
        string marker = Path.Combine(root, index.Id, ".position");
        long? done =
            File.Exists(marker) && long.TryParse(await File.ReadAllTextAsync(marker), out long position)
                ? position
                : null;
        var days = await reading.SummariesAsync(index.Id);
        if (days.Count == 0)
            return;
        foreach (var (at, day) in days.Index().Where(entry => !(entry.Item.Position <= done)))
        {
            if (done is not null && (day.Version > 1 || days[0].Position <= done) || at >= days.Count - MostNewDays)
                await WriteDayAsync(reading, index, day.Date);
        }
        var rates = await RateCorrections.ReadAsync(reading.View, index, index.Rulebook.OtherCurrencies);
        foreach (
            var day in days.Where(day =>
                index.Rulebook.OtherCurrencies.Any(currency =>
                    rates.Of(day, currency).Exists(correction => correction.Position > done)
                )
            )
        )
        {
            if (Directory.Exists(Path.Combine(root, index.Id, day.Date.Iso())))
                await WriteDayAsync(reading, index, day.Date, [FileKind.Levels]);
        }
        await WriteDayAsync(
            reading,
            index,
            days[^1].Date,
            SubscriberFile.KindsOf(index).Where(kind => kind >= FileKind.NextOpen)
        );
        await File.WriteAllTextAsync(marker, $"{reading.View.Position}");
    }

    private static async Task<string?> SaveAsync(string path, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path) ?? ".");
        string Issue(int number) => number == 1 ? path : $"{path[..^4]}-{number}.csv";
        int issues = 0;
        while (File.Exists(Issue(issues + 1)))
            issues++;
        if (issues > 0 && await File.ReadAllTextAsync(Issue(issues)) == text)
            return null;

        string draft = Path.Combine(Path.GetDirectoryName(path) ?? ".", $".{Guid.NewGuid():N}.part");
        await File.WriteAllTextAsync(draft, text);
        File.Move(draft, Issue(issues + 1));
        return Issue(issues + 1);
    }
}
