using IndexLedger.Engine.Facts;
using IndexLedger.Files.Rulebooks;
using static IndexLedger.Engine.Tests.HandWorked;

namespace IndexLedger.Engine.Tests.Families.Momentum;

/// <summary>China A-shares are out of the universe, so they do not count towards the top fifth.</summary>
public class ASharesTests
{
    private const string First = "2020-01-02";
    private const string Base = "2021-03-19";

    private readonly SmallMarket market = new(First, Base);

    [Theory, InlineData("CNY", "XSHG"), InlineData("CNH", "XNYS"), InlineData("USD", "XSHE")]
    public void Twenty_eligible_stocks_and_twenty_A_shares_give_four_and_need_no_yuan_rate(
        string currency,
        string exchange
    )
    {
        List(Ids(1, 20), firstGain: 1);
        foreach (string id in List(Ids(1, 20, "CN"), firstGain: 30))
            market.Detail(id, "currency", currency).Detail(id, "exchange", exchange);

        var run = Run();
        Assert.Equal(Ids(17, 20), run.Targets(Base).Keys);
        AssertSays(run.Candidate(Base, "CN020").Reason, "China A-share");
    }

    [Fact]
    public void A_B_share_on_the_same_exchange_stays()
    {
        List(Ids(1, 20), firstGain: 1);
        market.Detail("S020", "exchange", "XSHG").Detail("S020", "share_class", "B");
        Assert.Contains("S020", Run().Targets(Base).Keys);
    }

    /// <summary>Each swings from day to day, and gains a little more than the one before in the autumn.</summary>
    private string[] List(string[] ids, int firstGain)
    {
        var days = SmallMarket.NewYork.Days(Day(First), Day(Base)).ToList();
        foreach (var (place, id) in ids.Index())
        {
            decimal Trend(int day) => 100 + ((firstGain + place) * day / 300m);
            market
                .Stock(id, 100)
                .Add(
                    days.Select(
                        (date, day) =>
                            new Close(date, id, Math.Round(Trend(day) * (1 + (day % 2 / 100m)), 4), 1_000_000)
                    )
                );
        }
        return ids;
    }

    private EngineRun Run() =>
        EngineRun.Of(
            RulebookFile.Shipped("sp-momentum-emerging").With(SmallMarket.Universe, Day(Base), 100),
            SmallMarket.MarketOf(market.Facts),
            Day(Base)
        );
}
