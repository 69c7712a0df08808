using IndexLedger.Engine;
using IndexLedger.Engine.Determinations;
using IndexLedger.Ledger.Publishing;
using IndexLedger.Ledger.Shadowing;

namespace IndexLedger.Ledger.Tests.Shadowing;

public class BreakFinderTests
{
    [Theory]
    [InlineData("0 0 0 0", "")]
    [InlineData("50 50 50 50", "")]
    [InlineData("0 9 0 0", "1 one_day_error")]
    [InlineData("9 0 0 0", "0 one_day_error")]
    [InlineData("50 59 50 50", "1 one_day_error")]
    [InlineData("0 9 4 0", "1 one_day_error, 2 one_day_error")]
    [InlineData("0 0.012 0.012 0", "1 one_day_error, 2 one_day_error")]
    [InlineData("0 9 9 9 0", "1 temporary_error")]
    [InlineData("0 9 9 9", "1 divisor_step")]
    [InlineData("0 9 9 14 9 9", "1 divisor_step, 3 one_day_error")]
    [InlineData("0 0 0 9", "3 new_gap")]
    [InlineData("0 9 8 11 12", "1 divisor_step, 2 drift, 3 drift, 4 drift")]
    [InlineData("0 .1 .3 .2 .3 .2 .4 9 .3 .4 .3 .5 6 6.1 6", "7 one_day_error, 12 divisor_step")]
    public void A_break_is_told_by_what_the_gap_does_next(string gapsBp, string breaks)
    {
        var first = Day("2021-03-01");
        var ours = gapsBp
            .Split(' ')
            .Select(
                (gap, day) =>
                    new DatedLevels(
                        first.PlusDays(day),
                        new IndexLevels(25_000.011m * (1 + (decimal.Parse(gap) / 10_000)), 0, 0)
                    )
            )
            .ToList();
        var days = GapDay.Pair(ours, ReturnKind.Price, ours.ToDictionary(day => day.Date, _ => 25_000.01m));

        var found = new BreakFinder(days, toleranceBp: null).Find();

        Assert.Equal(
            breaks,
            string.Join(", ", found.Select(each => $"{Period.DaysBetween(first, each.Date)} {Words.Name(each.Kind)}"))
        );
    }
}
