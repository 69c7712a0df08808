using IndexLedger.Engine.Calendars;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;

namespace IndexLedger.Engine.Tests;

public class CalendarTests
{
    [Theory]
    [InlineData("XNYS")]
    public void A_calendar_equals_its_reference_file_wherever_both_reach(string name)
    {
        var expected = SharedData.Table($"data/calendars/{name.ToLowerInvariant()}.csv").Select(row => Day(row["date"])).ToList();
        var calendar = ShippedCalendars.Named(name).ToCalendar();
        var (from, through) = (LocalDate.Max(expected[0], calendar.KnownFrom), LocalDate.Min(expected[^1], calendar.KnownThrough));
        var differences = calendar.Days(from, through).ToHashSet();
        differences.SymmetricExceptWith(expected.Where(day => from <= day && day <= through));
        Assert.True(differences.Count == 0, string.Join(' ', differences.Order().Select(day => $"{day:R}:{(calendar.IsOpen(day) ? "open" : "closed")}")));
        Assert.True(Period.DaysBetween(from, through) > 8 * 365);
    }

    [Theory]
    [InlineData("2012-10-29", "Hurricane Sandy")]
    [InlineData("2025-01-09", "Mourning for President Carter")]
    [InlineData("2026-06-19", "Juneteenth")]
    [InlineData("2027-12-24", "Christmas Day")]
    [InlineData("2021-12-31", null)]
    public void A_closure_has_its_reason(string date, string? reason) => Assert.Equal(reason, SmallMarket.NewYork.WhyClosed(Day(date)));

    [Theory]
    [InlineData("2008-03-03", "2008-03-31", "2008-03-20")]
    [InlineData("2026-06-01", "2026-06-30", "2026-06-18")]
    public void A_review_on_a_closed_third_friday_moves_back(string from, string through, string implemented)
    {
        var run = new SmallMarket(from, through).Stock("A", 10).Run("extends: equal-weight");
        Assert.Equal([Day(from), Day(implemented)], run.All<BasketReconstituted>().Select(change => change.Date));
    }

    [Fact]
    public void A_review_on_a_day_closed_at_short_notice_moves_forward()
    {
        var market = new SmallMarket("2021-03-01", "2021-03-31").Stock("A", 10).Add(new Closure(Day("2021-03-19"), "XNYS", "storm", ShortNotice: true));
        Assert.Equal(Day("2021-03-22"), market.Run("extends: equal-weight").All<BasketReconstituted>().Last().Date);
    }

    [Fact]
    public void A_day_past_the_known_years_is_refused() =>
        AssertRefused(() => SmallMarket.NewYork.IsOpen(Day("2031-01-02")), "XNYS", "2030-12-31", "2031-01-02");
}
