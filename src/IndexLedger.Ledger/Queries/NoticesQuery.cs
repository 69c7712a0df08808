using IndexLedger.Engine;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Indices;

namespace IndexLedger.Ledger.Queries;

public sealed record NoticesQuery(string Index, LocalDate? From = null, LocalDate? To = null) : IndexQuery(Index)
{
    protected override bool NeedsBasket => false;

    protected override async Task<Report> AnswerAsync(Reading reading, IndexRecord index)
    {
        var ofDays = (await reading.SummariesAsync(Index, From, To)).SelectMany(day => day.Notices ?? []).Select(notice => (notice.Date, Kind: Words.Name(notice.Kind), notice.Text));
        var ofCases = (await reading.CasesAsync(Index)).SelectMany(record => record.Notices)
            .Where(closed => closed.Status != CaseStatus.Rejected && !(closed.Date < From) && !(closed.Date > To))
            .Select(closed => (closed.Date, Kind: Words.Name(closed.Status), Text: closed.Notice));
        return Report.Of($"{Index}: notices", ofDays.Concat(ofCases).OrderBy(notice => notice.Date),
            ("date", Show.Text, notice => notice.Date), ("kind", Show.Text, notice => notice.Kind), ("notice", Show.Text, notice => notice.Text));
    }
}
