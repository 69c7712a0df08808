using System.Security.Cryptography;
using IndexLedger.Engine;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Queries;

namespace IndexLedger.Ledger.Subscribers;

/// <summary>
/// A subscriber file for a caller who keeps it by its name. A late fact can change a file within its version, and
/// then the name says so: one name never stands for two contents.
/// </summary>
internal sealed record FetchedFile(SubscriberFile File) : IQuery
{
    private const int MarkBytes = 4;

    public async Task<Report> AnswerAsync(Reading reading)
    {
        var report = await File.AnswerAsync(reading);
        byte[] content = ReportFile.ToBytes(report, Format.Csv);
        if (await FirstIssueAsync(reading) is { } first && content.SequenceEqual(first))
            return report;

        string mark = Convert.ToHexStringLower(SHA256.HashData(content).AsSpan(0, MarkBytes));
        return report.WithNameMarked($"revised-{mark}");
    }

    /// <summary>As this caller had it when the version was published; null where it could not be built then.</summary>
    private async Task<byte[]?> FirstIssueAsync(Reading reading)
    {
        var version = await File.VersionAsync(reading);
        var ofLevel = new EventQuery([StreamRange.Everything], After: version.Position - 1);
        var level = (await reading.View.At(version.Position).ListAsync(ofLevel)).Single();
        var then = reading.AsItWasAt(level.Stamp.Commit);
        try
        {
            return ReportFile.ToBytes(await File.AnswerAsync(then), Format.Csv);
        }
        catch (RefusalException)
        {
            return null;
        }
    }
}
