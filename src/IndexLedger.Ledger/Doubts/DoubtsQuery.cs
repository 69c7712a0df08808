using IndexLedger.Engine;
using IndexLedger.Engine.Doubts;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Operations;
using IndexLedger.Ledger.Publishing;
using IndexLedger.Ledger.Queries;

namespace IndexLedger.Ledger.Doubts;

/// <summary>
/// What the publication checks find on an index's published days. Doubts are not recorded: they are worked out from
/// each day's latest version.
/// </summary>
public sealed record DoubtsQuery(string Index, LocalDate? From = null, LocalDate? To = null) : IndexQuery(Index)
{
    private const int YearsAtOnce = 2;

    protected override bool NeedsBasket => false;

    /// <summary>In date order, and on one day the largest first.</summary>
    public async Task<List<Doubt>> ListAsync(Reading reading)
    {
        reading.Actor.MustBeStaff("list doubts");
        Reports.RequireInOrder(From, To);

        var view = reading.View;
        var index = await reading.IndexAsync(Index);
        var first = LocalDate.Max(From ?? Dates.Beginning, index.Created.Date);
        var last = LocalDate.Min(To ?? Dates.End, await History.PublishedThroughAsync(view, index.Id));

        using var markets = new Markets();
        List<Doubt> doubts = [];
        for (var from = first; from <= last; from = from.PlusYears(YearsAtOnce))
        {
            var through = LocalDate.Min(last, from.PlusYears(YearsAtOnce).PlusDays(-1));
            var days = await History.DaysAsync(view, index.Id, from, through, withReviews: true);
            if (days.Count == 0)
                continue;

            var calculator = await new Publisher(view, index, markets).CalculatorAsync(days[0].Day.Before, through);
            var judge = await DayJudge.LoadAsync(view, index, calculator, from, through);
            doubts.AddRange(days.SelectMany(day => judge.DoubtsOf(day.Day)));
        }

        return doubts;
    }

    protected override async Task<Report> AnswerAsync(Reading reading, IndexRecord index)
    {
        var doubts = await ListAsync(reading);
        var log = await HoldLog.ReadAsync(reading.View, index.Id);
        var releases = doubts.ConvertAll(log.ReleaseOf);
        return Report.Of(
            $"{Index}: doubts",
            doubts.Zip(releases, (doubt, release) => (Doubt: doubt, Release: release)),
            ("date", Show.Text, row => row.Doubt.Date),
            ("kind", Show.Text, row => Words.Name(row.Doubt.Kind)),
            ("id", Show.Text, row => row.Doubt.Id),
            ("impact_bp", Show.Level, row => row.Doubt.ImpactBp),
            ("of", Show.Text, row => Words.Name(row.Doubt.Measure)),
            ("doubt", Show.Text, row => row.Doubt.Text),
            ("released", Reports.ShownIf(releases.Exists(release => release is not null)), row => row.Release),
            ("ids", Show.Hidden, row => string.Join(' ', row.Doubt.Subjects()))
        );
    }
}
