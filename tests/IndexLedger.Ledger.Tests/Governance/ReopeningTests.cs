using IndexLedger.Engine.Facts;
using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Queries;
using IndexLedger.Ledger.Storage;

namespace IndexLedger.Ledger.Tests.Governance;

/// <summary>A and B at half the weight each from 2021-04-01, published through 2021-04-16.</summary>
public class ReopeningTests(TestPostgres postgres)
{
    [Fact]
    public async Task A_kept_case_is_assessed_again_before_it_restates_the_cases_kept_after_it()
    {
        await using var ledger = await PublishAsync("recalculation: msci");
        await ledger.CorrectAsync(new CorporateAction(Day("2021-04-07"), "A", ActionType.Dividend, 0.2m));
        await ledger.CalculateAsync();
        await ledger.CorrectAsync(new Close(Day("2021-04-27"), "B", 50.4m));
        Assert.Equal(
            [(CaseStatus.Kept, 10m), (CaseStatus.Kept, 40m)],
            (await ledger.CasesAsync()).Select(record => (record.Status, record.Assessment?.MaxImpactBp ?? 0))
        );

        await AssertRefusedAsync(
            () => ledger.VoteAsync(1, approves: true),
            "shows 10 bp",
            "up to 40 bp",
            "restate case 2 too",
            "case reopen 1"
        );
        await ReopenAsync(ledger);
        AssertSays(await StoryAsync(ledger), "by up to 40 bp", "include the days of case 2");
        AssertSays(
            (await ledger.VoteAsync(1, approves: true)).Notice,
            "The largest change is 40 bp",
            "includes the days of case 2"
        );

        Assert.All(await ledger.CasesAsync(), record => Assert.Equal(CaseStatus.Restated, record.Status));
        Assert.Equal(100.4m, (await ledger.LevelsAsync("e"))["2021-04-27"].PriceReturn);
        Assert.Null((await ledger.VerifyAsync()).Fault);
    }

    [Fact]
    public async Task A_case_that_is_reopened_and_kept_again_is_not_absorbed_twice()
    {
        await using var ledger = await PublishAsync("");
        await ledger.CorrectAsync(new CorporateAction(Day("2021-04-07"), "A", ActionType.Dividend, 2));
        await ledger.VoteAsync(1, approves: false);
        await ledger.CalculateAsync("2021-04-21");
        await ReopenAsync(ledger);
        await ledger.VoteAsync(1, approves: false);
        await ledger.CalculateAsync();

        Assert.Equal(
            "2021-04-19",
            Assert.Single(await ledger.RowsAsync(new LevelsQuery("e")), row => row["note"].Length > 0)["date"]
        );
        Assert.Equal(101, (await ledger.LevelsAsync("e"))["2021-04-30"].TotalReturn);
        AssertSays(await StoryAsync(ledger), "rejected (before it was reopened)");
    }

    [Fact]
    public async Task A_restated_case_whose_reviews_are_not_run_again_stays_restated_with_its_figures()
    {
        await using var ledger = await PublishAsync("schedule: {months: [4], implementation: second friday}");
        await ledger.CorrectAsync(new Close(Day("2021-04-09"), "A", 125));
        await ledger.VoteAsync(1, approves: true);
        string restated = await ledger.CsvAsync(new CasesQuery());

        await ReopenAsync(ledger);
        AssertSays(await StoryAsync(ledger), "0 days of levels", "levels would change by up to 125 bp");
        AssertSays((await ledger.VoteAsync(1, approves: false)).Notice, "stays as it was restated");
        Assert.Equal(restated, await ledger.CsvAsync(new CasesQuery()));
        AssertSays(restated, "restated", "1250");
    }

    private static Task<Recorded<int>> ReopenAsync(TestLedger ledger) =>
        ledger.Session.SendAsync<Recorded<int>>(new ReopenCase(TestLedger.Member, 1, "a second look"));

    private static async Task<string> StoryAsync(TestLedger ledger) =>
        string.Join('\n', (await (await ledger.Session.ReadAsync(KnownAt.Now)).AskAsync(new CaseQuery(1))).Notes);

    private async Task<TestLedger> PublishAsync(string rules)
    {
        var ledger = await TestLedger.NewAsync(postgres);
        await ledger.ImportAsync(new SmallMarket("2021-04-01", "2021-04-30").Stock("A", 100).Stock("B", 50).Facts);
        await ledger.CreateAsync("e", SmallMarket.Rulebook($"extends: equal-weight\n{rules}", "2021-04-01"));
        await ledger.CalculateAsync("2021-04-16");
        return ledger;
    }
}
