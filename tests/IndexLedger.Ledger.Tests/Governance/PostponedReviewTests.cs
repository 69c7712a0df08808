using IndexLedger.Engine.Facts;
using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Queries;

namespace IndexLedger.Ledger.Tests.Governance;

/// <summary>The review of March 19 takes its data on March 12, when A is the dearest. From March 22, B is.</summary>
public class PostponedReviewTests(TestPostgres postgres)
{
    private const string Yaml =
        "{extends: equal-weight, schedule: {reference: second friday}, select: [rank: {by: close}, top: {count: 1}]}";

    [Theory, InlineData("2021-03-08"), InlineData("2021-03-16")]
    public async Task It_is_held_on_the_new_reference_date_whether_or_not_it_was_held_before(string published)
    {
        await using var ledger = await StartAsync(published);

        await ledger.ProposeAsync(
            "x",
            Propose.Move(Day("2021-03-19"), Day("2021-03-26"), reference: Day("2021-03-23"))
        );
        await ledger.ApproveAllAsync();
        await ledger.CalculateAsync("2021-03-22");
        await ledger.CalculateAsync();

        await AssertHeldLateAsync(ledger);
        await ledger.CorrectAsync(new Close(Day("2021-03-15"), "C", 101));
        await ledger.ApproveAllAsync();
        await AssertHeldLateAsync(ledger);
        Assert.Null((await ledger.VerifyAsync()).Fault);
    }

    [Theory]
    [InlineData("2021-03-29", "after the day of implementation")]
    [InlineData("2021-03-15", "cannot reach back")]
    [InlineData("2021-03-21", "not a trading day")]
    public async Task A_reference_date_that_cannot_be_is_refused(string reference, string says)
    {
        await using var ledger = await StartAsync("2021-03-16");

        await AssertRefusedAsync(
            () => ledger.ProposeAsync("x", Propose.Move(Day("2021-03-19"), Day("2021-03-26"), Day(reference))),
            says
        );
    }

    private static async Task AssertHeldLateAsync(TestLedger ledger)
    {
        var review = Assert.Single(await ledger.RowsAsync(new ReviewQuery("x", Day("2021-03-26"))));
        Assert.Equal(("B", "2021-03-23"), (review["id"], review["reference_date"]));
        Assert.Equal("C", Assert.Single(await ledger.RowsAsync(new ConstituentsQuery("x", Day("2021-03-26"))))["id"]);
    }

    private async Task<TestLedger> StartAsync(string published)
    {
        var ledger = await TestLedger.NewAsync(postgres);
        var market = new SmallMarket("2021-03-01", "2021-03-31")
            .Stock("A", 95)
            .Stock("B", 90)
            .Stock("C", 100)
            .From("2021-03-11", "A", 105)
            .From("2021-03-22", "B", 110);
        await ledger.ImportAsync(market.Facts);
        await ledger.CreateAsync("x", SmallMarket.Rulebook(Yaml, "2021-03-01"));
        await ledger.CalculateAsync(published);
        return ledger;
    }
}
