using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Indices;

namespace IndexLedger.Ledger.Queries;

public sealed record ReviewsQuery(string Index, LocalDate? On = null) : IndexQuery(Index)
{
    protected override async Task<Report> AnswerAsync(Reading reading, IndexRecord index)
    {
        var reviews = await ReviewRecord.ListAsync(reading, Index);
        return Report.Of(
            $"{Index}: reviews",
            reviews.Where(review => On is null || review.HeldOn <= On),
            ("date", Show.Text, review => review.Dates.Implementation),
            ("reference_date", Show.Text, review => review.Dates.Reference),
            ("status", Show.Text, review => review.IsImplemented ? "implemented" : "pro forma")
        );
    }
}
