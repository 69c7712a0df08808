using IndexLedger.Drawing;
using IndexLedger.Engine.Determinations;
using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Queries;

namespace IndexLedger.Web.Pages.Cases;

/// <summary>Draws the levels of a case without and with its change, and their difference.</summary>
internal static class CaseCharts
{
    private const int DaysAround = 14;
    private const int BasisPointsPerUnit = 10_000;

    public static async Task<Chart[]> DrawAsync(Reading reading, CaseRecord record)
    {
        var impacts = record.Assessment?.Days ?? record.Proposal?.Effect.Days ?? [];
        if (impacts.Length == 0)
            return [];

        var days = await AddDaysAroundAsync(reading, record, impacts);
        var dates = days.ConvertAll(day => day.Date);

        // A wrong dividend leaves price return as it was.
        bool inPriceReturn = impacts.Any(day => day.Was?.PriceReturn != day.Now?.PriceReturn);
        var before = days.ConvertAll(day => PickLevel(day.Was, inPriceReturn));
        var after = days.ConvertAll(day => PickLevel(day.Now, inPriceReturn));

        bool isProposal = record.Assessment is null;
        string beforeName = isProposal ? "Current" : "Published";
        string afterName = isProposal ? "Proposed" : "Corrected";
        string returnType = inPriceReturn ? "price return" : "total return";
        ChartLine[] levels =
        [
            new($"{afterName}, {returnType}", CssClass: "first", after),
            new($"{beforeName}, {returnType}", CssClass: "earlier", before),
        ];

        // A few basis points are less than a line's width in the levels.
        var differences = before.Zip(after, MeasureDifferenceBp).ToList();
        var difference = new ChartLine("Difference, bp", CssClass: "difference", differences);
        return
        [
            new Chart($"{beforeName} against {afterName}", dates, levels) { CssClass = "small" },
            new Chart("The difference", dates, [difference], gridLines: 1.5) { CssClass = "strip" },
        ];
    }

    /// <summary>The days that differ, between those around them as they stood when the case was assessed.</summary>
    private static async Task<List<DayImpact>> AddDaysAroundAsync(
        Reading reading,
        CaseRecord record,
        DayImpact[] impacts
    )
    {
        var whenAssessed = reading with { View = reading.View.At(record.Changed) };
        var first = impacts[0].Date.PlusDays(-DaysAround);
        var last = impacts[^1].Date.PlusDays(DaysAround);
        var published = await whenAssessed.SummariesAsync(record.Index, first, last);

        var unchanged = published.Select(day => new DayImpact(day.Date, Was: day.Levels, Now: day.Levels));
        return [.. impacts.UnionBy(unchanged, day => day.Date).OrderBy(day => day.Date)];
    }

    private static decimal? PickLevel(IndexLevels? levels, bool inPriceReturn) =>
        inPriceReturn ? levels?.PriceReturn : levels?.TotalReturn;

    private static decimal? MeasureDifferenceBp(decimal? before, decimal? after) =>
        before > 0 ? ((after / before) - 1) * BasisPointsPerUnit : null;
}
