using IndexLedger.Engine.Facts;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Queries;

namespace IndexLedger.Ledger.Insights;

/// <summary>A security's closes in date order, each version of a corrected one on a row of its own.</summary>
public sealed record ClosesQuery(string Security, LocalDate From, LocalDate To) : IQuery
{
    public const string InForce = "in force";

    public async Task<Report> AnswerAsync(Reading reading)
    {
        reading.Actor.MustBeStaff("read market data");
        List<CloseVersion> versions = [];
        var streams = StreamRange.Months(Streams.FactsOf(FactKind.Prices), From, To);
        await foreach (var recorded in reading.View.Read(new EventQuery(streams)))
            versions.AddRange(VersionsIn(recorded));

        var days = versions
            .Where(version => version.Date.IsWithin(From, To))
            .GroupBy(version => version.Date)
            .OrderBy(day => day.Key);
        var rows = days.SelectMany(day =>
            day.Select((version, place) => version with { Number = place + 1, IsLatest = place == day.Count() - 1 })
        );
        return Report.Of(
            $"{Security}: closes",
            rows,
            ("date", Show.Text, row => row.Date),
            ("close", Show.Price, row => row.Close?.Price),
            ("volume", Show.Whole, row => row.Close?.Volume),
            ("version", Show.Whole, row => row.Number),
            ("status", Show.Text, StatusOf),
            ("position", Show.Text, row => row.Stamp.Position),
            ("recorded_at", Show.Text, row => row.Stamp.RecordedAt),
            ("actor", Show.Text, row => row.Stamp.Actor),
            ("reason", Show.Text, row => row.Reason)
        );
    }

    private static string StatusOf(CloseVersion version)
    {
        if (version.Close is null)
            return "withdrawn";
        return version.IsLatest ? InForce : "replaced";
    }

    private IEnumerable<CloseVersion> VersionsIn(RecordedEvent recorded)
    {
        if (recorded.Data is PriceBatch batch)
        {
            int row = Array.IndexOf(batch.Ids, Security);
            if (row >= 0)
                yield return new CloseVersion(batch.Date, batch.At(row), recorded.Stamp, Reason: null);
        }
        else if (recorded.Data is FactsCorrected corrected)
        {
            foreach (
                var correction in corrected.Corrections.Where(correction => correction.Was.Key().Subject == Security)
            )
            {
                yield return new CloseVersion(
                    correction.Was.Date,
                    (Close?)correction.Now,
                    recorded.Stamp,
                    corrected.Reason
                );
            }
        }
    }

    /// <param name="Close">Null for a withdrawal.</param>
    private sealed record CloseVersion(LocalDate Date, Close? Close, Stamp Stamp, string? Reason)
    {
        public int Number { get; init; }
        public bool IsLatest { get; init; }
    }
}
