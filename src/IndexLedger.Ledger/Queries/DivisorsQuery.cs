using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Indices;

namespace IndexLedger.Ledger.Queries;

public sealed record DivisorsQuery(string Index, LocalDate? From = null, LocalDate? To = null) : IndexQuery(Index)
{
    protected override async Task<Report> AnswerAsync(Reading reading, IndexRecord index)
    {
        var all = (await reading.SummariesAsync(Index, From, To)).SelectMany(day => day.DivisorChanges ?? []).ToList();
        var report = Report.Of($"{Index}: divisor changes", all.Where(change => change.Before != 0),
            ("date", Show.Text, change => change.Date),
            ("when", Show.Text, change => change.AfterClose ? "after close" : "before open"),
            ("before", Show.Number, change => change.Before),
            ("after", Show.Number, change => change.After),
            ("cause", Show.Text, change => change.Cause),
            ("security", Show.Hidden, change => change.Security));
        return report with { Notes = [.. all.Where(change => change.Before == 0).Select(first => $"The first divisor, on {first.Date:R}, was {first.After} ({first.Cause}).")] };
    }
}
