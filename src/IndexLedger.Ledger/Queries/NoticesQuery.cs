using IndexLedger.Engine;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Indices;

namespace IndexLedger.Ledger.Queries;

public sealed record NoticesQuery(string Index, LocalDate? From = null, LocalDate? To = null) : IndexQuery(Index)
{
    protected override bool NeedsBasket => false;

    protected override async Task<Report> AnswerAsync(Reading reading, IndexRecord index)
    {
        return Report.Of($"{Index}: notices", (await reading.SummariesAsync(Index, From, To)).SelectMany(day => day.Notices ?? []),
            ("date", Show.Text, notice => notice.Date),
            ("kind", Show.Text, notice => Words.Name(notice.Kind)),
            ("notice", Show.Text, notice => notice.Text));
    }
}
