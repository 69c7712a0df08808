using IndexLedger.Engine.Facts;
using IndexLedger.Ledger.Insights;

namespace IndexLedger.Ledger.Tests.Insights;

/// <summary>
/// A and B at equal weight from 2021-05-03. A goes from 10 to 15 on May 10 and to 9 on May 20; the review is on June
/// 18, and C replaces B in it.
/// </summary>
public sealed class InsightTests(TestPostgres postgres) : IAsyncLifetime
{
    private TestLedger? opened;

    private TestLedger Ledger => opened ?? throw new InvalidOperationException();

    public async ValueTask InitializeAsync()
    {
        opened = await TestLedger.NewAsync(postgres);
        var market = new SmallMarket("2021-05-03", "2021-06-30")
            .Stock("A", 10)
            .Stock("B", 10)
            .Stock("C", 10, member: false)
            .From("2021-05-10", "A", 15)
            .From("2021-05-20", "A", 9);
        await Ledger.ImportAsync(
            market.Leaves("2021-06-01", "B").Add(new MemberAdded(Day("2021-06-01"), "u", "C")).Facts
        );
        await Ledger.CreateAsync(
            "e",
            SmallMarket.Rulebook("{extends: equal-weight, between_reviews: {follow_deletions: false}}", "2021-05-03")
        );
        await Ledger.CalculateAsync();
    }

    public ValueTask DisposeAsync() => Ledger.DisposeAsync();

    [Fact]
    public async Task Return_risk_and_turnover_are_as_worked_by_hand()
    {
        var rows = (await Ledger.RowsAsync(new PerformanceQuery("e", Day("2021-06-30")))).ToDictionary(row =>
            row["period"]
        );
        Assert.Equal(["1 day", "1 month", "Since base"], rows.Keys);

        // The level goes from 100 to 125 to 95, in 2 of 41 daily returns.
        var whole = rows["Since base"];
        var up = Math.Log(1.25);
        var down = Math.Log(0.76);
        AssertNear(-0.05, whole.Number("price_return"));
        AssertNear(-0.24, whole.Number("max_drawdown"));
        AssertNear(
            Math.Sqrt(252 * ((up * up) + (down * down) - (Math.Pow(up + down, 2) / 41)) / 40),
            whole.Number("volatility")
        );
        // B's 50 of 95 is sold, and nothing else.
        AssertNear(50.0 / 95, whole.Number("turnover"));
        Assert.Equal(("0", ""), (rows["1 day"]["turnover"], rows["1 day"]["volatility"]));
    }

    [Fact]
    public async Task A_restatement_shows_in_spells_closes_and_changes_and_not_at_the_earlier_position()
    {
        long before = await Ledger.PositionAsync();
        await Ledger.CorrectAsync(
            new CorporateAction(Day("2021-06-08"), "B", ActionType.Delisting),
            new Close(Day("2021-05-05"), "B", 11)
        );
        foreach (var record in await Ledger.CasesAsync())
            await Ledger.VoteAsync(record.Number, approves: true);

        Assert.Equal(("2021-05-03", "2021-06-18"), await SpellAsync(before));
        Assert.Equal(("2021-05-03", "2021-06-08"), await SpellAsync(null));
        Assert.Equal(
            ["10 replaced", "11 in force"],
            (await Ledger.RowsAsync(new ClosesQuery("B", Day("2021-05-05"), Day("2021-05-05")))).Select(row =>
                $"{row["close"]} {row["status"]}"
            )
        );
        var first = (await Ledger.RowsAsync(new ChangesQuery(new(before))))[0];
        Assert.Equal(
            ("2021-05-05", "100", "105", "500"),
            (first["date"], first["earlier_price_return"], first["later_price_return"], first["impact_bp"])
        );
        Assert.Equal(
            "B",
            Assert.Single(await Ledger.RowsAsync(new BasketChangesQuery(new(before), Day("2021-06-10"))))["removed"]
        );
        await AssertRefusedAsync(() => Ledger.RowsAsync(new ChangesQuery(new(before + 10_000)), before), "no position");

        async Task<(string, string)> SpellAsync(long? knownAt)
        {
            var spell = Assert.Single(await Ledger.RowsAsync(new HoldersQuery("B", Day("2021-06-30")), knownAt));
            return (spell["joined"], spell["left"]);
        }
    }
}
