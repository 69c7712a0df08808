using IndexLedger.Engine.Determinations;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Publishing;

namespace IndexLedger.Ledger.Queries;

public sealed record DivisorsQuery(string Index, LocalDate? From = null, LocalDate? To = null) : IndexQuery(Index)
{
    protected override async Task<Report> AnswerAsync(Reading reading, IndexRecord index)
    {
        var all = Changes(await reading.SummariesAsync(Index))
            .Where(change => !(change.Date < From) && !(change.Date > To))
            .ToList();
        var report = Report.Of(
            $"{Index}: divisor changes",
            all.Where(change => change.Before != 0),
            ("date", Show.Text, change => change.Date),
            ("when", Show.Text, change => change.AfterClose ? "after close" : "before open"),
            ("before", Show.Number, change => change.Before),
            ("after", Show.Number, change => change.After),
            ("cause", Show.Text, change => change.Cause),
            ("security", Show.Hidden, change => change.Security)
        );
        return report with
        {
            Notes =
            [
                .. all.Where(change => change.Before == 0)
                    .Select(first =>
                        $"The first divisor, on {first.Date:R}, was {ReportWriter.Readable(first.After, Show.Number)} ({first.Cause})."
                    ),
            ],
        };
    }

    /// <summary>With the jump to a corrected divisor, so that each change starts where the last one ended.</summary>
    private static IEnumerable<DivisorChanged> Changes(List<DaySummary> days)
    {
        decimal last = 0;
        foreach (var day in days)
        {
            decimal first = day.DivisorChanges?[0].Before ?? day.Divisor;
            if (day.Absorbs is { } cases && first != last)
                yield return new(day.Date, last, first, $"the error of case {string.Join(", ", cases)} is put right");
            foreach (var change in day.DivisorChanges ?? [])
                yield return change;
            last = day.DivisorChanges?[^1].After ?? day.Divisor;
        }
    }
}
