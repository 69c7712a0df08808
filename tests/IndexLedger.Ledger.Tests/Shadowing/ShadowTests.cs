using IndexLedger.Engine;
using IndexLedger.Engine.Facts;
using IndexLedger.Ledger.Insights;
using IndexLedger.Ledger.Operations;
using IndexLedger.Ledger.Publishing;
using IndexLedger.Ledger.Shadowing;
using IndexLedger.Ledger.Storage;

namespace IndexLedger.Ledger.Tests.Shadowing;

/// <summary>Theirs is the same rulebook on a market with one slip in it, rounded to four places.</summary>
public class ShadowTests(TestPostgres postgres)
{
    private const string Slip = "2021-03-24";

    private static readonly CorporateAction Dividend = new(Day(Slip), "D", ActionType.Dividend, Amount: 1.3m);
    private static readonly CorporateAction Special = new(Day(Slip), "E", ActionType.SpecialDividend, Amount: 7);

    [Theory]
    [InlineData("dividend", "total", "dividend", "theirs lacks the dividend of D")]
    [InlineData("late dividend", "total", "dividend", "back on 2021-03-26")]
    [InlineData("special", "price", "divisor_step", "their divisor is not adjusted")]
    [InlineData("stale", "price", "one_day_error", "the last close of F")]
    [InlineData("decimal", "price", "one_day_error", "their close of")]
    public async Task From_levels_alone_it_says_what_could_account_for_a_break(
        string slip,
        string returnType,
        string kind,
        string says
    )
    {
        var theirMarket = slip switch
        {
            "dividend" => Market(Special),
            "late dividend" => Market(Special, Dividend with { Date = Day("2021-03-26") }),
            "special" => Market(Dividend),
            "stale" => Market(
                Dividend,
                Special,
                MovingMarket.CloseOf("F", Day("2021-03-23")) with
                {
                    Date = Day(Slip),
                }
            ),
            _ => Market(Dividend, Special, MovingMarket.Times(10, "F", Slip)),
        };
        var compared = Words.Choose<ReturnKind>(returnType);
        await using var ledger = await StartAsync(Market(Dividend, Special));
        await ledger.CalculateAsync();
        await ledger.ImportAsync(FactSet.Of(LevelsOf(theirMarket, compared)));

        var breaks = await ledger.RowsAsync(
            new CompareQuery("x", "theirs")
            {
                Return = compared,
                OnlyBreaks = true,
                ToleranceBp = 0.1m,
            }
        );

        Assert.Equal((Slip, kind), (Assert.Single(breaks)["date"], breaks[0]["break"]));
        AssertSays(breaks[0]["looks_like"], says);
    }

    [Fact]
    public async Task Against_another_index_the_differences_add_up_to_the_gap()
    {
        await using var ledger = await StartAsync(MovingMarket.Make(inYen: "J"));
        await ledger.CreateAsync(
            "other",
            SmallMarket.Rulebook(
                "{extends: equal-weight, select: [rank: {by: close}, top: {count: 6}]}",
                MovingMarket.First
            )
        );
        await ledger.CalculateAsync();

        var days = await ledger.RowsAsync(new CompareQuery("x", "other"));
        var parts = await ledger.RowsAsync(new CompareQuery("x", "other") { On = Day(Slip) });

        AssertNear(
            days.Single(day => day["date"] == Slip).Number("gap_bp"),
            parts.Sum(part => part.Number("gap_bp")),
            tolerance: 1e-7
        );
        Assert.Equal(4, parts.Count(part => part["kind"] == "member"));
        var performance = await ledger.RowsAsync(
            new PerformanceQuery("x", Day(MovingMarket.Evening)) { Benchmark = "other" }
        );
        AssertNear(
            performance.Single(row => row["period"] == "Since base").Number("tracking_error"),
            days[0].Number("tracking_error"),
            tolerance: 1e-9
        );
        await AssertRefusedAsync(() => ledger.AskAsync(new CompareQuery("x", "other"), TestLedger.Reader), "reader");
    }

    [Theory, InlineData(true), InlineData(false)]
    public async Task A_tied_index_shows_or_holds_the_evenings_break_and_not_the_way_back(bool holds)
    {
        var market = MovingMarket.Make("2021-04-14");
        var theirs = LevelsOf(MovingMarket.Make("2021-04-14").Add(MovingMarket.Times(1.02m, "F")), ReturnKind.Price);
        await using var ledger = await StartAsync(market, through: MovingMarket.Eve);
        await ledger.CalculateAsync();
        await ledger.ImportAsync(FactSet.Of(theirs.Where(level => level.Date <= Day(MovingMarket.Eve))));
        await ledger.Session.SendAsync<Recorded<string>>(
            new TieIndex(TestLedger.Operator, "x", "theirs") { Holds = holds }
        );
        await ledger.ImportAsync(market.Facts.Until(Day(MovingMarket.Evening)));
        if (holds)
            AssertSays((await ledger.PublishAsync())[0].Stop, "has no level for this day yet");

        await ledger.ImportAsync(FactSet.Of(theirs));
        var evening = (await ledger.PublishAsync())[0];

        AssertSays(holds ? evening.Stop : Assert.Single(evening.Doubts).Text, "The series theirs has", "-19.9");
        Assert.Equal(Day(holds ? MovingMarket.Eve : MovingMarket.Evening), evening.Through);
        if (holds)
        {
            await ledger.Session.SendAsync<Recorded<DayReleased>>(
                new ReleaseDay(TestLedger.Operator, "x", Day(MovingMarket.Evening), "theirs is wrong")
            );
        }

        await ledger.ImportAsync(market.Facts);
        var next = (await ledger.PublishAsync())[0];
        Assert.Equal((Day("2021-04-14"), 0), (next.Through, next.Doubts.Count));
        var today = await Outlook.OfAsync(await ledger.Session.ReadAsync(KnownAt.Now), on: null);
        AssertSays(Assert.Single(today.Breaks).Text, "one-day error");
        await AssertRefusedAsync(
            () => ledger.Session.SendAsync<Recorded<string>>(new TieIndex(TestLedger.Operator, "x", Series: null)),
            "reason"
        );
    }

    private static SmallMarket Market(params Fact[] more) => MovingMarket.Make().Add(more);

    private static List<SeriesLevel> LevelsOf(SmallMarket market, ReturnKind kind) =>
        market
            .Run("extends: price-weighted")
            .Days.ConvertAll(day => new SeriesLevel(day.Date, "theirs", Math.Round(kind.Of(day.Level.Levels), 4)));

    private async Task<TestLedger> StartAsync(SmallMarket market, string through = MovingMarket.Evening)
    {
        var ledger = await TestLedger.NewAsync(postgres);
        await ledger.ImportAsync(market.Facts.Until(Day(through)));
        await ledger.CreateAsync("x", SmallMarket.Rulebook("extends: price-weighted", MovingMarket.First));
        return ledger;
    }
}
