using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Indices;

namespace IndexLedger.Ledger.Queries;

public sealed record ReviewsQuery(string Index, LocalDate? On = null) : IndexQuery(Index)
{
    protected override async Task<Report> AnswerAsync(Reading reading, IndexRecord index)
    {
        return Report.Of(
            $"{Index}: reviews",
            (await ReviewRecord.ListAsync(reading, Index)).Where(review => !(review.HeldOn > On)),
            ("date", Show.Text, review => review.Dates.Implementation),
            ("reference_date", Show.Text, review => review.Dates.Reference),
            ("status", Show.Text, review => review.IsImplemented ? "implemented" : "pro forma")
        );
    }
}
