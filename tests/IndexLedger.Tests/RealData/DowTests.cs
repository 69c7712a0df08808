namespace IndexLedger.Tests.RealData;

public class DowTests(TestPostgres postgres)
{
    [Fact]
    public async Task At_least_894_of_the_914_published_closes_match_to_the_cent()
    {
        var cli = await Executable.OnNewDatabaseAsync(postgres);
        await PublishAsync(cli);
        var ours = (await cli.RowsAsync("levels", "dow")).ToDictionary(
            row => row["date"],
            row => Math.Round(row.Exact("price_return"), 2, MidpointRounding.AwayFromZero)
        );
        var published = SharedData.Table("expected/dow-published-closes.csv");

        int matches = published.Count(row => ours[row["date"]] == row.Exact("published"));
        TestContext.Current.SendDiagnosticMessage($"Dow closes matched: {matches} of {published.Count}");
        Assert.Equal((914, 914), (published.Count, ours.Count));
        Assert.InRange(matches, 894, 914);
        Assert.Equal(
            ["2018-06-26", "2019-04-02", "2020-04-03", "2020-08-31"],
            (await cli.RowsAsync("divisors", "dow")).Select(row => row["date"]).Distinct()
        );
    }

    [Fact]
    public async Task Taken_over_from_its_basket_and_divisor_it_differs_only_by_one_day_errors()
    {
        using var folder = new ScratchFolder();
        var cli = await InProcess.OnNewLedgerAsync(postgres);
        await PublishAsync(cli);
        string published = SharedData.Path("expected/dow-published-closes.csv");
        await cli.RunAsync("import", published, "--kind", "levels", "--id", "DJI");
        await cli.RunAsync("import", folder.Write("baskets.csv", OneShareEach()));
        string rulebook = folder.Write("dow.yaml", "extends: supplied\ncorporate_actions: price-weighted");
        string[] start = ["--divisor", "0.14748071991788", "--history", "DJI"];
        await cli.RunAsync(["index", "create", "supplied", "--rulebook", rulebook, "--universe", "thirty", .. start]);
        await cli.RunAsync([
            "index",
            "create",
            "ruled",
            "--rulebook",
            "price-weighted",
            "--universe",
            "dow",
            "--starting-basket",
            "thirty",
            .. start,
        ]);
        await cli.RunAsync("calculate", "--all");

        var whole = await cli.RowsAsync("compare", "dow", "--with", published);
        var differing = whole.FindAll(row => Math.Round(row.Exact("ours"), 2) != row.Exact("theirs"));
        Assert.Equal((914, 20), (whole.Count, differing.Count));
        Assert.Equal(differing, whole.FindAll(row => row["break"].Length > 0));
        Assert.All(differing, row => Assert.Equal("one_day_error", row["break"]));

        var sinceTakeOver = differing.Select(row => row["date"]).Where(date => Day(date) >= Day("2018-07-02"));
        foreach (string id in new[] { "supplied", "ruled" })
        {
            Assert.Equal(
                sinceTakeOver,
                (await cli.RowsAsync("compare", id, "--with", "DJI", "--breaks")).Select(row => row["date"])
            );
            Assert.Equal(
                whole.Select(row => row["date"]),
                (await cli.RowsAsync("levels", id)).Select(row => row["date"])
            );
        }
    }

    [Fact]
    public async Task In_euros_it_is_the_dollar_level_times_the_change_in_the_rate()
    {
        var cli = await InProcess.OnNewLedgerAsync(postgres);
        await PublishAsync(cli);
        await cli.AssertFailsAsync(1, ["levels", "dow", "--currency", "EUR"], "EUR", "2017-09-01");
        await cli.RunAsync("import", SharedData.Path("data/us-large-caps/fx.csv"));
        var rates = SharedData
            .Table("data/us-large-caps/fx.csv")
            .Where(row => row["currency"] == "EUR")
            .Select(row => (Date: Day(row["date"]), Rate: row.Exact("per_usd")))
            .ToList();
        decimal Rate(string date) => rates.FindLast(rate => rate.Date <= Day(date)).Rate;

        var dollars = await cli.RowsAsync("levels", "dow");
        var euros = await cli.RowsAsync("levels", "dow", "--currency", "EUR");
        Assert.Equal(914, euros.Count);
        foreach (var (usd, eur) in dollars.Zip(euros))
            AssertNear(usd.Exact("price_return") * Rate(usd["date"]) / Rate("2017-09-01"), eur.Exact("price_return"));
    }

    [Fact]
    public async Task A_corrected_close_goes_from_case_to_restatement_to_evidence()
    {
        using var folder = new ScratchFolder();
        var cli = await InProcess.OnNewLedgerAsync(postgres);
        await PublishAsync(cli);
        var position = await cli.PositionAsync();
        var before = await cli.RunAsync("levels", "dow", "--format", "csv");
        decimal close = SharedData
            .Table("data/dow/prices.csv")
            .Single(row => (row["date"], row["id"]) == ("2019-08-12", "BA"))
            .Exact("close");
        string fix = folder.Write("fix.csv", $"date,id,close\n2019-08-12,BA,{close - 1.61m}");

        await cli.AssertFailsAsync(1, ["import", fix], "--reason");
        AssertSays(await cli.RunAsync("import", fix, "--reason", "vendor error"), "Cases", "open");
        var opened = Assert.Single(await cli.RowsAsync("case", "list"));
        Assert.Equal(
            ("1", "dow", "open", "2019-08-12"),
            (opened["case"], opened["index"], opened["status"], opened["first_date"])
        );

        string key = (await cli.RunAsync("user", "add", "member-1", "--role", "committee")).Trim();
        await cli.AssertFailsAsync(1, ["case", "approve", "1", "--reason", "agreed"], "role committee");
        await cli.RunAsync("case", "approve", "1", "--reason", "agreed", "--key", key);
        var (was, now) = Assert.Single(Csv.Parse(before).Zip(await cli.RowsAsync("levels", "dow")), day =>
            day.First["price_return"] != day.Second["price_return"]
        );
        Assert.Equal(
            ("2019-08-12", 10.92m),
            (now["date"], Math.Round(was.Exact("price_return") - now.Exact("price_return"), 2))
        );

        Assert.Equal(before, await cli.RunAsync("levels", "dow", "--format", "csv", "--known-at", position));
        await cli.RunAsync("rebuild");
        Assert.Equal(before, await cli.RunAsync("levels", "dow", "--format", "csv", "--known-at", position));
        await cli.RunAsync("user", "revoke", "member-1");
        await cli.AssertFailsAsync(1, ["levels", "dow", "--key", key], "revoked");
        Assert.DoesNotContain(key, await cli.RunAsync("audit", "log", "--kind", "decision"));

        await cli.RunAsync("backup", "--out", folder["all.zip"], "--signing-key", folder["key.pem"]);
        var noDatabase = new InProcess("--database", $"Host={folder.Path}");
        AssertSays(await noDatabase.RunAsync("verify", folder["all.zip"]), "Verified");
        var embedded = new InProcess("--data", folder["restored"]);
        await embedded.RunAsync("restore", folder["all.zip"]);
        Assert.Equal(await cli.RunAsync("verify"), await embedded.RunAsync("verify"));
    }

    /// <summary>At the take-over, and at the close before each later change of members.</summary>
    private static string OneShareEach()
    {
        var members = SharedData.Table("data/dow/members.csv");
        bool IsIn(Csv.Row member, LocalDate date) =>
            Day(member["added"]) <= date && (member["removed"].Length == 0 || date < Day(member["removed"]));

        string[] closes = ["2018-07-02", "2019-04-01", "2020-08-28"];
        var rows = closes.SelectMany(
            close => members.Where(member => IsIn(member, SmallMarket.NewYork.Add(Day(close), 1))),
            (close, member) => $"{close},thirty,{member["id"]},1\n"
        );
        return $"date,basket,id,shares\n{string.Concat(rows)}";
    }

    private static async Task PublishAsync(CommandRunner cli)
    {
        await cli.RunAsync("import", SharedData.Path("data/dow"));
        await cli.RunAsync(
            "index",
            "create",
            "dow",
            "--rulebook",
            "price-weighted",
            "--universe",
            "dow",
            "--base-date",
            "2017-09-01",
            "--base-value",
            "21987.555851900055"
        );
        await cli.RunAsync("calculate", "dow");
    }
}
