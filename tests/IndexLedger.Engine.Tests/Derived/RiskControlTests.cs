using IndexLedger.Engine.Facts;
using static IndexLedger.Engine.Tests.Derived.Derivations;

namespace IndexLedger.Engine.Tests.Derived;

/// <summary>A and B swing by 2% a day until both jump on April 13. A then rises every day.</summary>
public class RiskControlTests
{
    private readonly SmallMarket market = new SmallMarket("2021-01-04", "2021-04-21").Stock("A", 100).Stock("B", 100);

    public RiskControlTests()
    {
        foreach (var (place, day) in SmallMarket.NewYork.Days(Day("2021-01-04"), Day("2021-04-12")).Reverse().Index())
            market.Add(new Close(day, "A", 100 + (place % 2 * 2)), new Close(day, "B", 100 + (place % 2 * 2)));
        foreach (var (place, day) in SmallMarket.NewYork.Days(Day("2021-04-13"), Day("2021-04-21")).Index())
            market.Add(new Close(day, "A", 120 + place), new Close(day, "B", 120));
    }

    [
        Theory,
        InlineData(1, "2021-04-14"),
        InlineData(2, "2021-04-15"),
        InlineData(3, "2021-04-16"),
        InlineData(4, "2021-04-19")
    ]
    public void The_jump_cuts_the_exposure_after_the_lag(int lag, string firstCut) =>
        Assert.Equal(Day(firstCut), FirstCut($"lag_days: {lag}"));

    // B, half of the index, is on holiday at the close that would have cut it.
    [Theory, InlineData("15%", "2021-04-16"), InlineData("60%", "2021-04-15")]
    public void The_exposure_stands_while_enough_of_the_weight_is_on_holiday(string threshold, string firstCut)
    {
        market.Detail("B", "exchange", "ELSEWHERE").From("2021-04-14", "B", null).From("2021-04-15", "B", 120);
        Assert.Equal(Day(firstCut), FirstCut($"freeze_from_holiday_weight: {threshold}"));
    }

    [Fact]
    public void Repeats_on_holidays_count_towards_the_days_that_it_needs_but_not_as_returns()
    {
        // March 30 is 61 weekdays after January 4, two of them holidays.
        var run = Derive(
            WithRate(market, 0),
            "derived: {type: risk_control, target: 10%, rate: r}",
            "2021-03-30",
            "{extends: price-weighted, calculate_on_holidays: true}"
        );
        var underlying = market.Run("extends: price-weighted");
        double move = (double)(underlying.Level("2021-03-31") / underlying.Level("2021-03-30")) - 1;
        AssertNear(1000 * (1 + (0.1 / (Math.Sqrt(252) * Math.Log(1.02)) * move)), (double)run.Level("2021-03-31"));
    }

    /// <summary>The first day whose return is earned on well under the exposure of the calm days.</summary>
    private LocalDate FirstCut(string setting)
    {
        double calmExposure = 0.1 / (Math.Sqrt(252) * Math.Log(1.02));
        var underlying = market.Run("extends: price-weighted");
        var run = Derive(
            WithRate(market, 0),
            $"derived: {{type: risk_control, target: 10%, rate: r, {setting}}}",
            "2021-04-12"
        );
        return run
            .Days.Skip(1)
            .First(day =>
            {
                var below = underlying[day.Date.Iso()];
                decimal move = (below.Level.Levels.PriceReturn / below.Before.Levels.PriceReturn) - 1;
                decimal exposure = ((day.Level.Levels.PriceReturn / day.Before.Levels.PriceReturn) - 1) / move;
                return (double)exposure < 0.9 * calmExposure;
            })
            .Date;
    }
}
