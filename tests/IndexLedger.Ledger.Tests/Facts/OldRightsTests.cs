using IndexLedger.Engine.Facts;
using IndexLedger.Ledger.Queries;

namespace IndexLedger.Ledger.Tests.Facts;

/// <summary>R has 1-for-1 rights at 100, and no new share count ever. It joins B a year and a half later.</summary>
public class OldRightsTests(TestPostgres postgres)
{
    [Theory, InlineData(150, 100, 0.5), InlineData(50, 75, 0.6)]
    public async Task Whether_rights_added_shares_is_known_however_long_ago_they_were(
        int price,
        int exPrice,
        double weight
    )
    {
        var market = new SmallMarket("2023-01-03", "2024-06-28")
            .Stock("B", 100)
            .Stock("R", 100, member: false)
            .Action("2023-02-01", "R", ActionType.Rights, ratio: 1, price: price)
            .From("2023-02-01", "R", exPrice)
            .Add(new ShareCount(Day("2023-02-28"), "R", 1_000_000), new MemberAdded(Day("2024-06-03"), "u", "R"));
        await using var ledger = await TestLedger.NewAsync(postgres);
        await ledger.ImportAsync(market.Facts);
        await ledger.CreateAsync(
            "c",
            SmallMarket.Rulebook(
                "{extends: cap-weighted, schedule: {months: [6], implementation: third friday}}",
                "2024-05-01"
            )
        );

        foreach (string date in new[] { "2024-05-31", "2024-06-03", "2024-06-28" })
            await ledger.CalculateAsync(date);
        foreach (string date in new[] { "2024-06-03", "2024-06-28" })
        {
            var held = await ledger.RowsAsync(new ConstituentsQuery("c", Day(date)));
            AssertNear(weight, held.Single(row => row["id"] == "R").Number("weight"));
        }
        Assert.Null((await ledger.VerifyAsync()).Fault);
    }
}
