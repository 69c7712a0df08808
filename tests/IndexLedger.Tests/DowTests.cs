namespace IndexLedger.Tests;

public class DowTests(TestPostgres postgres)
{
    [Fact]
    public async Task At_least_894_of_the_914_published_closes_match_to_the_cent()
    {
        var cli = await PublishAsync(postgres);
        var ours = (await cli.RowsAsync("levels", "dow")).ToDictionary(row => row["date"], row => Math.Round(row.Exact("price_return"), 2, MidpointRounding.AwayFromZero));
        var published = SharedData.Table("expected/dow-published-closes.csv");

        int matches = published.Count(row => ours[row["date"]] == row.Exact("published"));
        TestContext.Current.SendDiagnosticMessage($"Dow closes matched: {matches} of {published.Count}");
        Assert.Equal((914, 914), (published.Count, ours.Count));
        Assert.InRange(matches, 894, 914);
        Assert.Equal(["2018-06-26", "2019-04-02", "2020-04-03", "2020-08-31"], (await cli.RowsAsync("divisors", "dow")).Select(row => row["date"]).Distinct());
    }

    [Fact]
    public async Task In_euros_it_is_the_dollar_level_times_the_change_in_the_rate()
    {
        var cli = await PublishAsync(postgres);
        await cli.AssertFailsAsync(1, ["levels", "dow", "--currency", "EUR"], "EUR", "2017-09-01");
        await cli.RunAsync("import", SharedData.Path("data/us-large-caps/fx.csv"));
        var rates = SharedData.Table("data/us-large-caps/fx.csv").Where(row => row["currency"] == "EUR").Select(row => (Date: Day(row["date"]), Rate: row.Exact("per_usd"))).ToList();
        decimal Rate(string date) => rates.FindLast(rate => rate.Date <= Day(date)).Rate;

        var (dollars, euros) = (await cli.RowsAsync("levels", "dow"), await cli.RowsAsync("levels", "dow", "--currency", "EUR"));
        Assert.Equal(914, euros.Count);
        foreach (var (usd, eur) in dollars.Zip(euros)) AssertNear(usd.Exact("price_return") * Rate(usd["date"]) / Rate("2017-09-01"), eur.Exact("price_return"));
    }

    internal static async Task<Executable> PublishAsync(TestPostgres postgres)
    {
        string data = SharedData.Path("data/dow");
        var cli = await Executable.OnNewDatabaseAsync(postgres);
        await cli.RunAsync("import", data);
        await cli.RunAsync("index", "create", "dow", "--rulebook", "price-weighted", "--universe", "dow", "--base-date", "2017-09-01", "--base-value", "21987.555851900055");
        await cli.RunAsync("calculate", "dow");
        return cli;
    }
}
