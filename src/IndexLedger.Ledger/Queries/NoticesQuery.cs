using IndexLedger.Engine;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Indices;

namespace IndexLedger.Ledger.Queries;

public sealed record Notice(LocalDate Date, string Kind, string Text);

public sealed record NoticesQuery(string Index, LocalDate? From = null, LocalDate? To = null) : IndexQuery(Index)
{
    protected override bool NeedsBasket => false;

    public async Task<List<Notice>> ListAsync(Reading reading)
    {
        List<Notice> notices =
        [
            .. await OfDaysAsync(reading),
            .. await OfCasesAsync(reading),
            .. await OfParentsAsync(reading),
        ];
        return [.. notices.OrderBy(notice => notice.Date)];
    }

    protected override async Task<Report> AnswerAsync(Reading reading, IndexRecord index) =>
        Report.Of(
            $"{Index}: notices",
            await ListAsync(reading),
            ("date", Show.Text, notice => notice.Date),
            ("kind", Show.Text, notice => notice.Kind),
            ("notice", Show.Text, notice => notice.Text)
        );

    private async Task<IEnumerable<Notice>> OfDaysAsync(Reading reading)
    {
        if (!reading.Licensed.HasConstituents(Index))
            return [];

        var visibleReviews = (await ReviewRecord.ListAsync(reading, Index))
            .Select(review => review.Dates.Scheduled)
            .ToHashSet();
        var days = await reading.SummariesAsync(Index, From, To);
        return days.SelectMany(day => day.Notices ?? [])
            .Where(notice => notice.Review is not { } review || visibleReviews.Contains(review))
            .Select(notice => new Notice(notice.Date, Words.Name(notice.Kind), notice.Text));
    }

    private async Task<IEnumerable<Notice>> OfParentsAsync(Reading reading)
    {
        if (!reading.Licensed.HasConstituents(Index))
            return [];

        var notices = await new FollowedRulings(reading, await reading.IndexAsync(Index)).NoticesAsync();
        return notices.Where(notice => notice.Date.IsWithin(From, To));
    }

    private async Task<IEnumerable<Notice>> OfCasesAsync(Reading reading)
    {
        var cases = await reading.CasesAsync(Index);
        return cases
            .SelectMany(record => record.Notices)
            .Where(closed => closed.Status != CaseStatus.Rejected && closed.Date.IsWithin(From, To))
            .Select(closed => new Notice(closed.Date, Words.Name(closed.Status), closed.Notice));
    }
}
