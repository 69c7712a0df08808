using IndexLedger.Engine;
using IndexLedger.Engine.Facts;
using IndexLedger.Files.Input;
using static IndexLedger.Files.Tests.Reading;

namespace IndexLedger.Files.Tests.Input;

public class BasketFileTests
{
    private const string Header = "date,basket,id,weight\n";

    [Theory]
    [InlineData(Header + "2021-04-01,b,B,0.4\n2021-04-01,b,A,0.6\n2021-04-01,b,C,0", "", "weight A 0.6, B 0.4")]
    [InlineData(Header + "2021-04-01,b,A,60\n2021-04-01,b,B,40", "", "weight A 0.6, B 0.4")]
    [InlineData(Header + "2021-04-01,b,A,60%\n2021-04-01,b,B,40%", "", "weight A 0.6, B 0.4")]
    [InlineData(
        Header + "2021-04-01,b,A,0.333\n2021-04-01,b,B,0.333\n2021-04-01,b,C,0.333",
        "",
        "weight A 0.333, B 0.333, C 0.333"
    )]
    [InlineData(
        "date,basket,id,shares,factor\n2021-04-01,b,A,10,0.5\n2021-04-01,b,B,7,1",
        "",
        "shares A 10 × 0.5, B 7"
    )]
    [InlineData("date,basket,id,weight,shares\n2021-04-01,b,A,,10", "", "shares A 10")]
    [InlineData(
        "Ticker,Weight (%)\nA,99.5\nB,0.5",
        "kind=baskets universe=b date=2021-04-01",
        "weight A 0.995, B 0.005"
    )]
    [InlineData(
        "Ticker,Name,Weight (%),Quantity,Asset Class\nA,Acme,57,30,Equity\nUSD,Cash,43,9,Cash",
        "kind=baskets universe=b date=2021-04-01",
        "shares A 30"
    )]
    [InlineData(
        "Ticker,Name,Weight (%)\nA,Acme,57\nB,Bolt,38\nUSD_CASH,Cash,5",
        "kind=baskets universe=b date=2021-04-01",
        "weight A 0.6, B 0.4"
    )]
    public void A_basket_is_one_fact(string file, string options, string holds)
    {
        var basket = Assert.Single(Read(file, options).Facts<SuppliedBasket>());

        Assert.Equal(("b", Day("2021-04-01")), (basket.Name, basket.Date));
        Assert.Equal(
            holds,
            $"{Words.Name(basket.Terms)} "
                + $"{string.Join(", ", basket.Lines.Select(line => $"{line.Id} {line.Statement()}"))}"
        );
    }

    [Theory]
    [InlineData(Header + "2021-04-01,b,A,0.5\n2021-04-01,b,B,0.4", "add up to 0.9")]
    [InlineData(Header + "2021-04-01,b,A,0.500\n2021-04-01,b,B,0.503", "add up to 1.003")]
    [InlineData(Header + "2021-04-01,b,A,1.2\n2021-04-01,b,B,-0.2", "'-0.2' must be")]
    [InlineData(Header + "2021-04-01,b,A,0.5\n2021-04-01,b,A,0.5", "has A here and on line 2")]
    [InlineData(Header + "2021-04-01,b,A,0.9\n2021-04-01,b,CASH,0.1", "buys no cash")]
    [InlineData(Header + "2021-04-01,b,A,1\n2021-04-01,b,B,", "a value is needed")]
    [InlineData(Header + "2021-04-01,b,A,1\n2021-04-08,b,A,0", "holds nothing")]
    [InlineData("date,basket,id,weight,shares\n2021-04-01,b,A,1,10", "both a weight and shares")]
    [InlineData("date,basket,id,weight,shares\n2021-04-01,b,A,1,\n2021-04-01,b,B,,10", "is by shares here")]
    [InlineData("date,basket,id,wieght\n2021-04-01,b,A,1", "needs a column weight")]
    [InlineData("date,basket,id,shares,iwf\n2021-04-01,b,A,10,0.5", "may be a factor")]
    [InlineData("date,basket,id,shares,factr\n2021-04-01,b,A,10,0.5", "is this the column factor")]
    [InlineData("date,basket,id,shares,announced\n2021-04-01,b,A,10,2021-04-02", "announced after")]
    [InlineData(
        "date,basket,id,shares,announced\n2021-04-01,b,A,1,2021-03-01\n2021-04-01,b,B,1,2021-03-02",
        "in another row"
    )]
    public void One_that_does_not_hang_together_is_refused(string file, string says) =>
        AssertRefused(() => Read(file), says);

    [Theory]
    [InlineData("Ticker,Name,Weight (%)\nA,Acme,57\nB,Bolt,23", "add up to 0.8")]
    [InlineData("Ticker,Name,Quantity,Side\nA,Acme,5,B\nB,Bolt,2,S", "is short")]
    [InlineData("id,shares,exposure\nA,5,long\nB,2,Short", "is short")]
    public void So_is_a_list_that_is_cut_short_or_sells_short(string file, string says) =>
        AssertRefused(() => Read(file, "kind=baskets universe=b date=2021-04-01"), says);

    [Fact]
    public void A_funds_file_as_a_basket_changes_no_security()
    {
        const string file = "Ticker,Name,Sector,Quantity,Currency\nE,Euro Co,Tech,100,USD";
        Assert.Empty(Read(file, "kind=baskets universe=b date=2021-04-01").Facts<SecurityDetail>());
    }

    [Theory, InlineData("IVV_2024-12-06.csv", 171_720_766), InlineData("SPY_2022-06-13.xlsx", null)]
    public void A_funds_own_file_serves_as_a_basket(string name, int? apple)
    {
        var files = InputFile.Find([SharedData.Path($"data/vendor-files/{name}")]);

        var basket = Assert.Single(
            InputReader.Read(files, Options("kind=baskets")).Identified().Facts<SuppliedBasket>()
        );

        Assert.Equal((name[..3], Day(name[4..14]), BasketTerms.Shares), (basket.Name, basket.Date, basket.Terms));
        Assert.InRange(basket.Lines.Length, 500, 506);
        Assert.InRange(basket.Lines.Single(line => line.Id == "AAPL").Amount, apple ?? 100e6m, apple ?? 200e6m);
    }

    [Fact]
    public void A_file_of_one_series_levels_needs_its_name()
    {
        const string file = "date,published\n2021-04-01,33153.21";

        AssertRefused(() => Read(file, "kind=levels"), "--id");
        Assert.Equal(
            [new SeriesLevel(Day("2021-04-01"), "DJI", 33153.21m)],
            Read(file, "kind=levels id=DJI").Facts<SeriesLevel>()
        );
    }
}
