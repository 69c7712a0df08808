using IndexLedger.Drawing;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Insights;
using IndexLedger.Ledger.Publishing;
using IndexLedger.Ledger.Queries;
using IndexLedger.Web.Parts;

namespace IndexLedger.Web.Pages.Indices;

internal class OverviewPage : IndexPage<OverviewPage.Summary>
{
    private const int TopRows = 10;

    private static readonly ChartRange AllTime = new("All", Months: 300 * 12);
    private static readonly ChartRange[] Ranges =
    [
        new("1M", Months: 1),
        new("6M", Months: 6),
        new("1Y", Months: 12),
        new("5Y", Months: 60),
        AllTime,
    ];

    public Segments Periods => new("Period", Ranges.Select(LinkToRange));

    public TableView PerformanceTable =>
        new(this, PerformanceRows(ofYears: false), "Returns appear from the day after the base date.")
        {
            ShowsNotes = true,
        };

    public TableView? ContributorsTable
    {
        get
        {
            if (Data.Contributions is not { } contributions)
                return null;

            int pointsColumn = contributions.ColumnOf("points");
            var largestFirst = contributions.Rows.OrderByDescending(row => Math.Abs(NumberIn(row, pointsColumn)));
            var top = contributions with { Rows = [.. largestFirst.Take(TopRows)] };

            string[] columns = Index.Rulebook.IsDerived
                ? ["detail", "points"]
                : ["id", "kind", "weight", "return", "points"];
            return new TableView(this, top, "The level did not move on this day.")
            {
                Columns = columns,
                OnPhones = ["id", "detail", "weight", "points"],
                ShowsNotes = true,
            };
        }
    }

    /// <summary>What the index is compared with, if anything.</summary>
    public virtual string? Benchmark => null;

    private ChartRange Range => Ranges.FirstOrDefault(range => range.Name == QueryValue("range")) ?? AllTime;

    public TableView TabulateLargest(Report basket)
    {
        var largest = basket with { Rows = [.. basket.Rows.Take(TopRows)] };
        return new TableView(this, largest)
        {
            Columns = ["id", "name", "price", "weight"],
            OnPhones = ["id", "name", "weight"],
        };
    }

    public static Bars SumSectors(Report basket)
    {
        int sectorColumn = basket.ColumnOf("sector");
        int weightColumn = basket.ColumnOf("weight");
        var sectors = basket
            .Rows.GroupBy(row => row[sectorColumn] as string ?? "No sector")
            .Select(rows => (Name: rows.Key, Weight: rows.Sum(row => NumberIn(row, weightColumn))));

        List<Bar> bars = [];
        foreach (var (name, weight) in sectors.OrderByDescending(sector => sector.Weight))
            bars.Add(new Bar(name, (double)weight, ReportWriter.Readable(weight, Show.Percent)));
        return new Bars("Sector weights", bars);
    }

    /// <summary>Either the calendar years, or the other periods.</summary>
    protected Report PerformanceRows(bool ofYears)
    {
        var all = Data.Performance;
        int yearColumn = all.ColumnOf("year");
        var rows = all.Rows.Where(row => (row[yearColumn] is not null) == ofYears);

        // Programs match on the report's own wording.
        static object?[] InPlainWords(object?[] row) => [$"{row[0]}".Replace(", a year", ", annualised"), .. row[1..]];
        return all with { Rows = [.. rows.Select(InPlainWords)] };
    }

    protected override async Task<Summary> ReadAsync()
    {
        var date = Day.Date;
        var basket = Head.ShowsBasket ? await Reading.AskAsync(new ConstituentsQuery(Id, date)) : null;
        var contributions = Reading.Licensed.HasWorking(Index)
            ? await Reading.AskAsync(new ExplainDayQuery(Id, date))
            : null;
        var from = date.PlusMonths(-Range.Months);
        List<DaySummary> days =
        [
            .. await InheritedLevels.AsDaysAsync(Reading.View, Index, from),
            .. await Reading.SummariesAsync(Id, from, date),
        ];
        var performance = await Reading.AskAsync(new PerformanceQuery(Id, date) { Benchmark = Benchmark });
        return new Summary(
            await DrawLevelsAsync(days),
            Performance: performance,
            Contributions: contributions,
            Basket: basket
        );
    }

    private async Task<Chart> DrawLevelsAsync(List<DaySummary> days)
    {
        // Net return lies close to total return, so it gives way to the benchmark.
        var third = Benchmark is null
            ? new ChartLine(
                "Net return",
                CssClass: "third",
                [.. days.Select(day => InheritedLevels.LevelOf(day, levels => levels.NetReturn))]
            )
            : new ChartLine(
                $"{Benchmark}, rebased",
                CssClass: "third",
                await BenchmarkLines.RebasedAsync(Reading, Benchmark, days)
            );
        ChartLine[] lines =
        [
            new(
                "Price return",
                CssClass: "first",
                [.. days.Select(day => InheritedLevels.LevelOf(day, levels => levels.PriceReturn))]
            ),
            new(
                "Total return",
                CssClass: "second",
                [.. days.Select(day => InheritedLevels.LevelOf(day, levels => levels.TotalReturn))]
            ),
            third,
        ];
        var reviewDays = days.Where(day => day.Implemented is not null);
        var restatedDays = days.Where(day => day.Case is not null);

        string title = Benchmark is null ? $"Price, total and net return of {Id}" : $"{Id} against {Benchmark}";
        return new Chart(title, days.ConvertAll(day => day.Date), lines)
        {
            Marks =
            [
                .. reviewDays.Select(day => new ChartMark(day.Date, "Review", CssClass: "review")),
                .. restatedDays.Select(day => new ChartMark(day.Date, "Restated", CssClass: "restated")),
            ],
            Launch = Index.Rulebook.LaunchDate,
            TakenOver = Index.Created.Date,
            DayLink = LinkToSelf(("on", Chart.DayPlaceholder)),
        };
    }

    private NavLink LinkToRange(ChartRange range) =>
        new(range.Name, LinkToSelf(("range", range.Name)), IsCurrent: range == Range);

    private static decimal NumberIn(object?[] row, int column) => (decimal?)row[column] ?? 0;

    /// <param name="Contributions">To the day's move. Null where it is not licensed.</param>
    /// <param name="Basket">Largest first. Null for a derived series, or where it is not licensed.</param>
    public sealed record Summary(Chart Chart, Report Performance, Report? Contributions, Report? Basket);

    private sealed record ChartRange(string Name, int Months);
}
