using IndexLedger.Engine;
using IndexLedger.Engine.Levels;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Indices;

namespace IndexLedger.Ledger.Queries;

/// <summary>Why the level moved: the points of each constituent and each event add up to the day's change in price return.</summary>
public sealed record ExplainDayQuery(string Index, LocalDate On) : IndexQuery(Index)
{
    protected override LocalDate? Day => On;

    protected override bool NeedsBasket => false;

    protected override async Task<Report> AnswerAsync(Reading reading, IndexRecord index)
    {
        var day = (await reading.DayAsync(index, On)).Day;
        var parts = Attribution.Of(day);
        decimal before = day.Before.Levels.PriceReturn,
            after = day.Level.Levels.PriceReturn,
            dividends = parts.Sum(part => part.DividendPoints);
        string summary = !day.Before.HasStarted()
            ? $"This is the base date: the level is set to {after}."
            : $"Price return went from {Precision.Official(before):N2} to {Precision.Official(after):N2}: {after - before:+0.0000;-0.0000} points ({(after / before) - 1:+0.000%;-0.000%})."
                + (dividends == 0 ? "" : $" Dividends add {dividends:0.0000} points to total return.");
        return Report.Of(
            $"{Index}: the move of {day.Date:R}",
            parts,
            ("kind", Show.Text, part => part.Kind),
            ("id", Show.Text, part => part.Security),
            ("weight", Show.Weight, part => part.Weight),
            ("return", Show.Weight, part => part.Return),
            ("points", Show.Points, part => part.Points),
            ("dividend_points", dividends == 0 ? Show.Hidden : Show.Points, part => part.DividendPoints),
            ("detail", Show.Text, part => part.Detail)
        ) with
        {
            Notes = [summary],
        };
    }
}
