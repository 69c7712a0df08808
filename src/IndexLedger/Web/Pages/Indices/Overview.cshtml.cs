using IndexLedger.Engine;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Insights;
using IndexLedger.Ledger.Publishing;
using IndexLedger.Ledger.Queries;
using IndexLedger.Web.Parts;

namespace IndexLedger.Web.Pages.Indices;

/// <param name="Constituents">Null for a derived series, as is <paramref name="Sectors"/>.</param>
internal sealed record Overview(Chart Chart, Report Performance, Report Move, Report? Constituents, Bars? Sectors);

internal class OverviewPage : IndexPage<Overview>
{
    private const int Few = 10;

    public static readonly (string Name, int Months)[] Ranges =
    [
        ("1M", 1),
        ("6M", 6),
        ("1Y", 12),
        ("5Y", 60),
        ("All", 12 * 300),
    ];

    public (string Name, int Months) Range => Ranges.FirstOrDefault(range => range.Name == Asked("range"), Ranges[^1]);

    protected override async Task<Overview> ReadAsync()
    {
        var date = Day.Date;
        var basket = Index.Rulebook.IsDerived ? null : await Reading.AskAsync(new ConstituentsQuery(Id, date));
        var move = await Reading.AskAsync(new ExplainDayQuery(Id, date));
        return new(
            ChartOf(await Reading.SummariesAsync(Id, date.PlusMonths(-Range.Months), date)),
            await Reading.AskAsync(new PerformanceQuery(Id, date)),
            move with
            {
                Rows =
                [
                    .. move
                        .Rows.OrderByDescending(row => Math.Abs((decimal?)row[move.ColumnOf("points")] ?? 0))
                        .Take(Few),
                ],
            },
            basket is null ? null : basket with { Rows = [.. basket.Rows.Take(Few)] },
            basket is null ? null : SectorsOf(basket)
        );
    }

    private Chart ChartOf(List<DaySummary> days) =>
        new(
            $"Price, total and net return of {Id}",
            days.ConvertAll(day => day.Date),
            [
                new("Price return", "first", [.. days.Select(day => day.Levels.PriceReturn)]),
                new("Total return", "second", [.. days.Select(day => day.Levels.TotalReturn)]),
                new("Net return", "third", [.. days.Select(day => day.Levels.NetReturn)]),
            ]
        )
        {
            Marks =
            [
                .. days.Where(day => day.Implemented is not null).Select(day => new Mark(day.Date, "Review", "review")),
                .. days.Where(day => day.Case is not null).Select(day => new Mark(day.Date, "Restated", "restated")),
            ],
            Launch = Index.Rulebook.LaunchDate,
            DayLink = Here(("on", "DATE")),
        };

    private static Bars SectorsOf(Report basket)
    {
        var (sector, weight) = (basket.ColumnOf("sector"), basket.ColumnOf("weight"));
        return new(
            "Sector weights",
            [
                .. basket
                    .Rows.AggregateBy(
                        row => row[sector] as string ?? "No sector",
                        0m,
                        (sum, row) => sum + ((decimal?)row[weight] ?? 0)
                    )
                    .OrderByDescending(group => group.Value)
                    .Select(group => new Bar(
                        group.Key,
                        (double)group.Value,
                        ReportWriter.Readable(group.Value, Show.Percent)
                    )),
            ]
        );
    }
}

internal sealed class FactsheetPage : OverviewPage
{
    public IEnumerable<(string Term, string? Text)> Facts
    {
        get
        {
            var rulebook = Index.Terms.RulebookOn(Day.Date);
            yield return ("Built on", Files.Rulebooks.RulebookReports.BuiltOn(rulebook));
            yield return (
                "Constituents",
                rulebook.IsDerived ? null : $"{Day.Day.AtClose().Basket.Constituents().Count():N0}"
            );
            yield return ("Base", $"{rulebook.BaseValue:#,0.##} on {Index.Created.Date:R}");
            yield return (
                "Launched",
                Index.Rulebook.LaunchDate >= Index.Created.Date ? Index.Rulebook.LaunchDate?.Iso() : null
            );
            yield return ("Currencies", string.Join(", ", rulebook.OtherCurrencies.Prepend(rulebook.Currency)));
            yield return ("Calendar", rulebook.Calendar);
            yield return ("Rulebook", $"{Index.Created.Source}, version {Index.Terms.VersionOn(Day.Date)}");
            yield return ("Ledger position", $"{Reading.View.Position}");
        }
    }
}
