using IndexLedger.Engine.Facts;
using static IndexLedger.Files.Tests.Reading;

namespace IndexLedger.Files.Tests.Input.Money;

/// <summary>A currency is honoured wherever a file puts it.</summary>
public class CurrencyTests
{
    private const string InPounds = "id,name,currency\nA,One,GBP";
    private const string InKroner = "id,name,currency\nA,One,NOK";

    public static TheoryData<string, string> PricesInPence =>
        new()
        {
            { "date,id,close,currency\n2024-04-01,A,1050,GBp", "" },
            { "date,id,close,CRNCY\n2024-04-01,A,1050,GBX", "" },
            { "date,id,Close (GBp)\n2024-04-01,A,1050", "" },
            { "date,id,Price [pence]\n2024-04-01,A,1050", "" },
            { "date,id,close_gbx\n2024-04-01,A,1050", "" },
            { "date,id,close\n2024-04-01,A,1050p", "" },
            { "date,id,close,dividend\n2024-04-01,A,GBX 1050,0", "" },
            { "Currency in GBp\ndate,id,close\n2024-04-01,A,1050", "" },
            { "Date,A\n2024-04-01,1050 GBp", "" },
            { "date,id,close\n2024-04-01,A,1050", "currency=GBX" },
        };

    [Theory, MemberData(nameof(PricesInPence))]
    public void That_of_a_price_is_recorded_or_converted_or_refused(string file, string options)
    {
        var first = Import(file, options);
        Assert.Equal(("A 1050", "GBX"), (first.Closes(), first.Facts<SecurityDetail>().Single().Value));
        Assert.Equal("A 10.5", Import(file, options, InPounds).Closes());
        AssertRefused(() => Import(file, options, InKroner), "GBX", "quoted in NOK");
    }

    [Theory]
    [InlineData("ex_date,id,type,Amount (USD)\n2024-04-02,A,dividend,0.4", "")]
    [InlineData("ex_date,id,type,amount_usd\n2024-04-02,A,dividend,0.4", "")]
    [InlineData("ex_date,id,type,amount\n2024-04-02,A,dividend,US$0.4", "")]
    [InlineData("ex_date,id,type,amount,dividend_currency\n2024-04-02,A,dividend,0.4,USD", "")]
    [InlineData("ex_date,id,type,amount\n2024-04-02,A,dividend,$0.4", "currency=USD")]
    [InlineData("ex_date,id,type,ratio,Price (USD)\n2024-04-02,A,rights,1,0.4", "")]
    [InlineData("date,id,dividend,currency\n2024-04-02,A,0.4,USD", "kind=actions")]
    [InlineData("date,id,close,currency,Dividend (USD)\n2024-04-02,A,300,NOK,0.4", "")]
    public void That_of_an_action_is_recorded_with_it(string file, string options) =>
        Assert.Equal("USD", Import(file, options, InKroner).Facts<CorporateAction>().Single().Currency);

    [Theory]
    [InlineData("Currency", "USD", "NOK", null, "A is in NOK and not USD")]
    [InlineData("Currency", "GBP", "GBX", "GBP", "A is in GBX and not GBP")]
    [InlineData("Market Currency", "GBP", "GBX", "GBP", "A is in GBX and not GBP")]
    [InlineData("Market Currency", "EUR", "NOK", "EUR", "A is in NOK and not EUR")]
    [InlineData("Currency", "NOK", "NOK", "NOK", "all the members")]
    public void A_list_of_holdings_changes_no_known_one(
        string column,
        string listed,
        string known,
        string? ofTheNew,
        string note
    )
    {
        const string AsMembers = "kind=members universe=u date=2024-04-01";
        foreach (string idColumn in new[] { "Ticker", "ID" })
        {
            string holdings = $"{idColumn},Name,Weight (%),{column}\nA,One,60,{listed}\nB,Two,40,{listed}";

            var read = Import(holdings, AsMembers, $"id,name,currency\nA,One,{known}");

            var currencies = read.Facts<SecurityDetail>().Where(detail => detail.Name == "currency").ToList();
            Assert.Equal(listed == known ? known : null, currencies.Find(detail => detail.Id == "A")?.Value);
            Assert.Equal(ofTheNew, currencies.Find(detail => detail.Id == "B")?.Value);
            Assert.Contains(note, string.Join('\n', read.Files[0].Notes));
        }
    }

    [Fact]
    public void A_dividend_beside_closes_in_pence_stays_in_pence_when_they_become_pounds()
    {
        var input = Import("date,id,close,dividend,currency\n2024-04-01,A,1050,5,GBp", "", InPounds);
        Assert.Equal("A 10.5", input.Closes());
        Assert.Equal("amount 5, currency GBX", input.Facts<CorporateAction>().Single().Statement());
    }

    [Fact]
    public void A_sign_that_several_currencies_share_is_never_guessed()
    {
        const string dollars = "date,id,close\n2024-04-01,A,$10";
        Assert.Empty(Import(dollars).Facts.Others);
        Assert.Equal("A 10", Import(dollars, "", "id,name,currency\nA,One,CAD").Closes());
        AssertRefused(() => Import(dollars, "", InKroner), "--currency");
        AssertRefused(() => Import("ex_date,id,type,amount\n2024-04-02,A,dividend,$1", "", InKroner), "--currency");
        AssertRefused(() => Import(dollars.Replace('$', '¥')), "JPY or CNY", "--currency");
    }

    [Fact]
    public void A_change_of_currency_is_dated_and_a_mixture_is_refused()
    {
        const string changed = "date,id,close,currency\n2024-04-01,A,75,NOK\n2024-04-02,A,10,EUR";
        Assert.Equal(
            ["the currency of A NOK", "the currency of A from 2024-04-02 EUR"],
            Import(changed).Facts.Others.Select(fact => $"{fact.Topic()} {fact.Statement()}")
        );
        AssertRefused(() => Import($"{changed}\n2024-04-03,A,75,NOK"), "back and forth");
        AssertRefused(() => Read("date,id,Close (USD),currency\n2024-04-01,A,1,EUR"), "EUR", "USD");
        AssertRefused(() => Read("date,id,sales\n2024-04-01,A,€5\n2024-04-01,B,£6"), "line 3", "another currency");
    }

    [Fact]
    public void Ticks_and_a_workbooks_format_have_a_currency_too()
    {
        Assert.Equal(
            10.5m,
            Import("time,id,price,currency\n2024-04-01T10:00:00Z,A,1050,GBp", "", InPounds).Facts<Tick>().Single().Price
        );
        var book = Xlsx.Workbook(
            (
                "S",
                [
                    ["date", "id", "close"],
                    ["2024-04-01", "A", (10.5, Style.Euros)],
                ]
            )
        );
        Assert.Equal("EUR", Read(book).Identified().Facts<SecurityDetail>().Single().Value);
        Assert.Equal("SEK", Read(book, "currency=SEK").Identified().Facts<SecurityDetail>().Single().Value);
    }
}
