using IndexLedger.Files.Reports;

namespace IndexLedger.Web;

/// <summary>An earlier position of the ledger that a page shows.</summary>
/// <param name="RecordedAt">Null where no event has that position.</param>
internal sealed record PastPosition(long Position, Instant? RecordedAt)
{
    public string Describe() =>
        RecordedAt is null ? $"{Position}" : $"{Position}, {ReportWriter.Readable(RecordedAt, Show.Text)}";
}
