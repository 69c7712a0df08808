using IndexLedger.Engine;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Levels;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Indices;
using static IndexLedger.Ledger.Queries.Reports;

namespace IndexLedger.Ledger.Queries;

/// <summary>
/// Why the level moved: the points of each constituent and each event add up to the day's change in price return.
/// </summary>
public sealed record ExplainDayQuery(string Index, LocalDate On) : IndexQuery(Index)
{
    protected override LocalDate? Day => On;
    protected override bool NeedsBasket => false;

    private protected override bool NamesConstituents => true;

    protected override async Task<Report> AnswerAsync(Reading reading, IndexRecord index)
    {
        if (!reading.Licensed.HasWorking(index))
            throw new NotFoundException($"Your licence does not cover what {Index} is derived from.");

        var day = (await reading.DayAsync(index, On)).Day;
        var parts = Attribution.Of(day);
        decimal dividendPoints = parts.Sum(part => part.TotalReturnPoints);
        var report = Report.Of(
            $"{Index}: the move of {day.Date:R}",
            parts,
            ("kind", Show.Text, part => part.Kind),
            ("id", Show.Text, part => part.Security),
            ("weight", Show.Weight, part => part.Weight),
            ("return", Show.Weight, part => part.Return),
            ("points", Show.Points, part => part.Points),
            ("dividend_points", Show.Hidden, part => part.DividendPoints),
            ("total_return_points", ShownIf(dividendPoints != 0, Show.Points), part => part.TotalReturnPoints),
            ("detail", Show.Text, part => part.Detail)
        );
        return report with { Notes = [Summarise(day, dividendPoints)] };
    }

    private static string Summarise(IndexDay day, decimal dividendPoints)
    {
        decimal after = day.Level.Levels.PriceReturn;
        if (!day.Before.HasStarted())
            return $"This is the base date: the level is set to {after}.";

        decimal before = day.Before.Levels.PriceReturn;
        decimal points = after - before;
        decimal change = (after / before) - 1;
        string summary =
            $"Price return went from {Precision.Official(before):N2} to {Precision.Official(after):N2}: "
            + $"{points:+0.0000;-0.0000} points ({change:+0.000%;-0.000%}).";
        return dividendPoints == 0
            ? summary
            : $"{summary} Dividends add {dividendPoints:0.0000} points to total return.";
    }
}
