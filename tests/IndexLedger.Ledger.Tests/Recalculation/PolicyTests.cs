using IndexLedger.Engine.Facts;
using IndexLedger.Ledger.Cases;

namespace IndexLedger.Ledger.Tests.Recalculation;

/// <summary>
/// A at 60 and B at 40, one share each, so that a cent on a close is one basis point. Published through Friday
/// 2021-04-30.
/// </summary>
public class PolicyTests(TestPostgres postgres)
{
    [Theory]
    [InlineData("sp", "2021-04-29", 10, CaseStatus.Restated)]
    [InlineData("sp", "2021-04-28", 10, CaseStatus.Open)]
    [InlineData("sp", "2021-04-30", 100, CaseStatus.Restated)]
    [InlineData("sp", "2021-04-30", 101, CaseStatus.Open)]
    [InlineData("{extends: sp, second_person_above_bp: 200}", "2021-04-30", 101, CaseStatus.Restated)]
    [InlineData("morningstar", "2021-04-26", 10, CaseStatus.Restated)]
    [InlineData("morningstar", "2021-04-23", 10, CaseStatus.Open)]
    [InlineData("msci", "2021-01-04", 50, CaseStatus.Restated)]
    [InlineData("msci", "2021-01-04", 49, CaseStatus.Kept)]
    [InlineData("msci", "2020-05-04", 60, CaseStatus.Restated)]
    [InlineData("msci", "2020-05-01", 60, CaseStatus.Kept)]
    [InlineData("committee", "2021-04-30", 1, CaseStatus.Open)]
    public async Task Each_policy_just_inside_and_just_outside_each_threshold(
        string policy,
        string date,
        int impactBp,
        CaseStatus expected
    )
    {
        await using var ledger = await PublishAsync(policy);
        await ledger.CorrectAsync(new Close(Day(date), "A", 60 + (impactBp / 100m)));

        var record = Assert.Single(await ledger.CasesAsync());
        Assert.Equal(
            (expected, Day(date), impactBp),
            (record.Status, record.Assessment?.First, record.Assessment?.MaxImpactBp)
        );
        Assert.Equal(
            expected == CaseStatus.Restated ? 100 + (impactBp / 100m) : 100,
            (await ledger.LevelsAsync("p"))[date].PriceReturn
        );
    }

    [Fact]
    public async Task A_wrong_constituent_list_is_restated_however_small_its_impact()
    {
        await using var ledger = await PublishAsync("msci");
        await ledger.CorrectAsync(new MemberRemoved(Day("2021-01-04"), "u", "B", Day("2020-04-01")));
        var record = Assert.Single(await ledger.CasesAsync());
        Assert.Equal(
            (CaseStatus.Restated, 0m, true),
            (record.Status, record.Assessment?.MaxImpactBp, record.Assessment?.WrongConstituents)
        );
    }

    [Theory]
    [InlineData("2021-04-30", CaseStatus.Kept)]
    [InlineData("2021-04-29", CaseStatus.Open)]
    public async Task A_late_action_is_applied_going_forward_only_until_the_close_after_its_ex_date(
        string exDate,
        CaseStatus expected
    )
    {
        await using var ledger = await PublishAsync("{extends: committee, keep_late_actions_within_days: 1}");
        await ledger.CorrectAsync(new CorporateAction(Day(exDate), "A", ActionType.Dividend, 1));
        Assert.Equal(expected, Assert.Single(await ledger.CasesAsync()).Status);
    }

    [Fact]
    public async Task The_committee_may_reopen_what_the_policy_kept()
    {
        await using var ledger = await PublishAsync("msci");
        await ledger.CorrectAsync(new Close(Day("2021-01-04"), "A", 60.1m));
        Assert.Equal(CaseStatus.Restated, (await ledger.VoteAsync(1, approves: true)).Status);
        Assert.Equal(100.1m, (await ledger.LevelsAsync("p"))["2021-01-04"].PriceReturn);
    }

    [Fact]
    public async Task A_quorum_is_of_different_members_who_did_not_make_the_correction()
    {
        await using var ledger = await PublishAsync("{quorum: 2}");
        await ledger.CorrectAsync(new Close(Day("2021-01-04"), "A", 61));

        await AssertRefusedAsync(() => ledger.VoteAsync(1, true, member: TestLedger.Operator), "role committee");
        await AssertRefusedAsync(
            () => ledger.VoteAsync(1, true, member: TestLedger.Member with { Name = "Operator-1" }),
            "another member must decide"
        );
        await AssertRefusedAsync(
            () => ledger.Session.SendAsync<object>(new CastVote(TestLedger.Member, 1, true, " ")),
            "reason is needed"
        );
        Assert.Equal(CaseStatus.Open, (await ledger.VoteAsync(1, true)).Status);
        await AssertRefusedAsync(() => ledger.VoteAsync(1, true), "already voted");

        // A further correction of the same close voids the first vote.
        await ledger.CorrectAsync(new Close(Day("2021-01-04"), "A", 62));
        Assert.Equal(200, Assert.Single(await ledger.CasesAsync()).Assessment?.MaxImpactBp);
        Assert.Equal(
            CaseStatus.Open,
            (await ledger.VoteAsync(1, true, member: TestLedger.Member with { Name = "member-2" })).Status
        );
        Assert.Equal(CaseStatus.Restated, (await ledger.VoteAsync(1, true)).Status);
        Assert.Equal(102, (await ledger.LevelsAsync("p"))["2021-01-04"].PriceReturn);
    }

    private async Task<TestLedger> PublishAsync(string policy)
    {
        var ledger = await TestLedger.NewAsync(postgres);
        await ledger.ImportAsync(new SmallMarket("2020-04-01", "2021-04-30").Stock("A", 60).Stock("B", 40).Facts);
        await ledger.CreateAsync(
            "p",
            SmallMarket.Rulebook($"{{extends: price-weighted, recalculation: {policy}}}", "2020-04-01")
        );
        await ledger.CalculateAsync();
        return ledger;
    }
}
