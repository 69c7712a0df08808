using IndexLedger.Ledger.Insights;

namespace IndexLedger.Ledger.Tests.Insights;

public class PerformanceTests(TestPostgres postgres)
{
    [Fact]
    public async Task Holiday_repeats_are_no_returns_and_a_period_to_a_month_end_starts_on_one()
    {
        await using var ledger = await TestLedger.NewAsync(postgres);
        var market = new SmallMarket("2022-11-01", "2023-02-28")
            .Stock("A", 100)
            .From("2023-01-30", "A", 110)
            .From("2023-02-10", "A", 121);
        await ledger.ImportAsync(market.Facts);
        await ledger.CreateAsync("plain", SmallMarket.Rulebook("extends: equal-weight", "2022-11-01"));
        await ledger.CreateAsync(
            "repeats",
            SmallMarket.Rulebook("{extends: equal-weight, calculate_on_holidays: true}", "2022-11-01")
        );
        await ledger.CalculateAsync();

        var query = new PerformanceQuery("repeats", Day("2023-02-28"));
        Assert.Equal(await ledger.CsvAsync(query with { Index = "plain" }), await ledger.CsvAsync(query));

        var periods = (await ledger.RowsAsync(query)).ToDictionary(row => row["period"]);
        Assert.Equal(("2023-01-31", "2022-11-30"), (periods["1 month"]["from"], periods["3 months"]["from"]));
        AssertNear(0.1, periods["1 month"].Number("price_return"));

        var midMonth = await ledger.RowsAsync(query with { On = Day("2023-02-27") });
        Assert.Equal("2023-01-27", midMonth.Single(row => row["period"] == "1 month")["from"]);
    }
}
