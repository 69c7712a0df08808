using System.Text;
using IndexLedger.Engine.Checks;
using IndexLedger.Engine.Facts;
using IndexLedger.Files.Input;
using IndexLedger.Ledger.Checks;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Storage;

namespace IndexLedger.Ledger.Tests.Importing;

public class ImportTests(TestPostgres postgres)
{
    private const string Split = "ex_date,id,type,ratio\n2021-04-06,A,split,2";
    private const string Smooth = "Date,A\n2021-04-01,50\n2021-04-05,51\n2021-04-06,52";

    [Fact]
    public async Task An_import_is_checked_against_what_the_ledger_holds_and_a_finding_goes_with_its_cause()
    {
        await using var ledger = await TestLedger.NewAsync(postgres);
        Assert.Empty((await ImportAsync(ledger, "date,id,close\n2021-03-31,A,100\n2021-03-31,B,10")).Findings);
        var jump = Assert.Single(
            (await ImportAsync(ledger, "Today\ndate,id,close\n2021-04-01,A,50\n2021-04-01,B,N/A")).Findings
        );
        Assert.Equal((Day("2021-04-01"), "A", FindingKind.Jump), (jump.Date, jump.Id, jump.Kind));
        var recorded = (ImportRecorded?)
            (await (await ledger.ViewAsync()).LastAsync(StreamRange.Under(Streams.Imports)))?.Data;
        Assert.Equal(
            [new(1, "a title: 'Today'"), new(4, "no close for B on 2021-04-01")],
            recorded?.Files[0].SetAside ?? []
        );

        long before = await ledger.PositionAsync();
        Assert.Equal(jump.Text, Assert.Single(await ledger.RowsAsync(new FindingsQuery(Day("2021-04-01"))))["finding"]);
        Assert.Empty(await ledger.RowsAsync(new FindingsQuery(To: Day("2021-03-31"))));
        Assert.Empty(await ledger.RowsAsync(new FindingsQuery(Security: "B")));
        Assert.Empty((await ImportAsync(ledger, "ex_date,id,type,ratio\n2021-04-01,A,split,2")).Findings);
        Assert.Empty(await ledger.RowsAsync(new FindingsQuery()));
        Assert.Single(await ledger.RowsAsync(new FindingsQuery(), before));
    }

    [Fact]
    public async Task Actions_imported_later_are_not_applied_to_adjusted_closes_until_traded_ones_replace_them()
    {
        await using var ledger = await TestLedger.NewAsync(postgres);
        await ImportAsync(ledger, Smooth, "closes adjusted");
        await ImportAsync(ledger, "universe,id,added\nu,A,2021-04-01");
        Assert.Equal(
            FindingKind.Adjusted,
            Assert
                .Single(
                    (
                        await ImportAsync(
                            ledger,
                            "ex_date,id,type,ratio,amount\n2021-04-06,A,split,2,\n2021-04-05,A,dividend,,1"
                        )
                    ).Findings
                )
                .Kind
        );
        await ledger.CreateAsync("adjusted", SmallMarket.Rulebook("extends: price-weighted", "2021-04-01"));
        await ledger.CalculateAsync();
        var levels = (await ledger.LevelsAsync("adjusted"))["2021-04-06"];
        Assert.Equal((104, 104), (levels.PriceReturn, levels.TotalReturn));

        await AssertRefusedAsync(
            () => ImportAsync(ledger, "date,id,close\n2021-04-05,A,102", reason: "as traded"),
            "recorded as adjusted",
            "--closes adjusted"
        );
        Assert.Empty(
            (
                await ImportAsync(
                    ledger,
                    "date,id,close\n2021-04-01,A,100\n2021-04-05,A,100\n2021-04-06,A,52",
                    reason: "as traded"
                )
            ).Findings
        );
        await ledger.CreateAsync("traded", SmallMarket.Rulebook("extends: price-weighted", "2021-04-01"));
        await ledger.CalculateAsync();
        levels = (await ledger.LevelsAsync("traded"))["2021-04-06"];
        Assert.Equal((104, 105.04m), (levels.PriceReturn, levels.TotalReturn));
        Assert.Null((await ledger.VerifyAsync()).Fault);
    }

    [Theory]
    [InlineData("closes split-adjusted", FindingKind.Adjusted)]
    [InlineData("closes traded", FindingKind.SplitWithoutJump)]
    public async Task A_split_with_no_jump_in_a_vendors_closes_waits_for_the_users_word(string word, FindingKind kind)
    {
        await using var ledger = await TestLedger.NewAsync(postgres);
        await ImportAsync(ledger, Smooth);
        await AssertRefusedAsync(() => ImportAsync(ledger, Split), "applied twice", "--closes");
        await ImportAsync(ledger, Smooth, word);
        Assert.Equal(kind, Assert.Single((await ImportAsync(ledger, Split)).Findings).Kind);
    }

    [Fact]
    public async Task An_action_that_comes_again_with_an_action_id_is_refused()
    {
        await using var ledger = await TestLedger.NewAsync(postgres);
        await ImportAsync(ledger, Split);
        await AssertRefusedAsync(
            () => ImportAsync(ledger, "ex_date,id,type,ratio,action_id\n2021-04-06,A,split,2,S1"),
            "applied twice",
            "action_id S1"
        );
    }

    [Fact]
    public async Task A_later_list_of_members_ends_the_spells_of_those_not_on_it()
    {
        await using var ledger = await TestLedger.NewAsync(postgres);
        await ImportAsync(ledger, "Ticker\nA\nB", "universe u\ndate 2021-03-01");
        await ImportAsync(ledger, "Ticker\nA\nC", "universe u\ndate 2021-04-01");
        await ImportAsync(ledger, "Ticker\nB\nC", "universe u\ndate 2021-05-03");
        Assert.Equal(0, (await ImportAsync(ledger, "Ticker\nA\nC", "universe u\ndate 2021-04-01")).Added);
        await AssertRefusedAsync(
            () => ImportAsync(ledger, "Ticker\nD", "universe u\ndate 2021-04-15"),
            "additions to it on 2021-05-03"
        );

        var universe = (await Markets.LoadAsync(await ledger.ViewAsync(), Markets.Of(FactKind.Members))).FindUniverse(
            "u"
        );
        string[] days = ["2021-03-31", "2021-04-01", "2021-05-03"];
        Assert.Equal(["AB", "AC", "BC"], days.Select(day => string.Concat(universe?.Members(Day(day)) ?? [])));
    }

    [Theory]
    [InlineData("universe,id,added\nu,A,2021-03-01")]
    [InlineData("date,basket,id,weight\n2021-03-01,u,A,1")]
    public async Task A_funds_plain_currency_is_not_given_to_a_security_that_an_index_may_hold(string membership)
    {
        const string Holdings = "Ticker,Name,Weight (%),Currency\nA,One,50,EUR\nB,Two,50,EUR";
        const string AsMembers = "universe other\ndate 2021-04-01";
        await using var ledger = await TestLedger.NewAsync(postgres);
        await ImportAsync(ledger, "date,id,close\n2021-03-01,A,100\n2021-03-01,B,10");
        await ImportAsync(ledger, membership);
        async Task<string?> CurrencyAsync(string id) =>
            (await Markets.LoadAsync(await ledger.ViewAsync(), Markets.Of(FactKind.Securities)))[id]
                .Attribute("currency", Day("2021-04-01"));

        var imported = await ImportAsync(ledger, Holdings, AsMembers);

        Assert.Equal((null, "EUR"), (await CurrencyAsync("A"), await CurrencyAsync("B")));
        AssertSays(string.Join('\n', imported.Files[0].Notes), "only a securities row records one for A");

        // The fund's row for B is dated, and would outrank one that is not.
        await AssertRefusedAsync(() => ImportAsync(ledger, "id,name,currency\nB,Two,JPY"), "in EUR from 2021-04-01");
        await ImportAsync(ledger, "id,name,currency,from\nB,Two,JPY,\nB,Two,JPY,2021-04-01", reason: "the fund's own");
        Assert.Equal("JPY", await CurrencyAsync("B"));
    }

    private static async Task<ImportResult> ImportAsync(
        TestLedger ledger,
        string text,
        string options = "",
        string? reason = null
    )
    {
        var input = InputReader.Read(
            [InputFile.Of("test.csv", Encoding.UTF8.GetBytes(text))],
            ReadOptions.ParseLines(options, "options")
        );
        return (
            await ledger.Session.SendAsync<Recorded<ImportResult>>(
                new ImportFacts(TestLedger.Operator, input, reason),
                durable: reason is not null
            )
        ).Result;
    }
}
