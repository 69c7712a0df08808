using IndexLedger.Files.Reports;

namespace IndexLedger.Ledger.Queries;

public sealed record ReviewsQuery(string Index) : IQuery
{
    public async Task<Report> AnswerAsync(Reading reading)
    {
        await reading.IndexAsync(Index);
        return Report.Of($"{Index}: reviews", await ReviewRecord.ListAsync(reading, Index),
            ("date", Show.Text, review => review.Dates.Implementation),
            ("reference_date", Show.Text, review => review.Dates.Reference),
            ("status", Show.Text, review => review.IsImplemented ? "implemented" : "pro forma"));
    }
}
