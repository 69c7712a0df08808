using IndexLedger.Engine.Checks;
using IndexLedger.Engine.Facts;

namespace IndexLedger.Engine.Tests.Actions;

/// <summary>Several actions of one security on one day, with terms on the old shares or on the new.</summary>
public class SameDayTermsTests
{
    public static TheoryData<string, double> Cases =>
        new()
        {
            { "split-and-dividend-one-day", 108 },
            { "bonus-and-rights-one-day", 103.846154 },
            { "spin-off-and-reverse-split", 80 },
            { "two-stock-dividends-one-day", 108.333333 },
        };

    [Theory, MemberData(nameof(Cases))]
    public void Terms_are_for_the_old_shares_where_the_file_says_so(string name, double perNewShare)
    {
        Assert.Equal(100, ExDateLevel(CaseFiles.Read(name, per: "old")));
        Assert.Equal(perNewShare, ExDateLevel(CaseFiles.Read(name, per: "new")));
        Assert.Equal(perNewShare, ExDateLevel(CaseFiles.Read(name)));
    }

    [Theory, MemberData(nameof(Cases))]
    public void A_close_that_fits_the_old_shares_is_a_finding_until_the_file_says_which(string name, double _)
    {
        var finding = Assert.Single(Findings(CaseFiles.Read(name)));
        Assert.Equal((Day("2024-04-02"), FindingKind.TermsPerOldShare), (finding.Date, finding.Kind));
        AssertSays(finding.Text, "QQA", "per set to old");

        Assert.Empty(Findings(CaseFiles.Read(name, per: "old")));
        Assert.DoesNotContain(Findings(CaseFiles.Read(name, per: "new")), other =>
            other.Kind == FindingKind.TermsPerOldShare
        );
    }

    [Fact]
    public void A_close_that_fits_the_new_shares_is_no_finding()
    {
        var market = new SmallMarket("2024-04-01", "2024-04-03")
            .Stock("A", 1000)
            .From("2024-04-02", "A", 180)
            .Action("2024-04-02", "A", ActionType.Split, ratio: 5)
            .Action("2024-04-02", "A", ActionType.Dividend, amount: 20);
        Assert.Empty(Findings(market.Facts));
    }

    [Fact]
    public void Rights_that_nobody_takes_up_leave_the_old_shares_as_they_were()
    {
        // After the special dividend a share is worth 60, so 80 euros, which is 100 dollars, is too dear.
        var market = new SmallMarket("2024-04-01", "2024-04-02")
            .Stock("A", 120)
            .Detail("A", "currency", "USD")
            .From("2024-04-02", "A", 55)
            .Action("2024-04-02", "A", ActionType.SpecialDividend, amount: 60)
            .Add(
                new FxRate(Day("2024-04-01"), "EUR", 0.8m),
                new CorporateAction(Day("2024-04-02"), "A", ActionType.Rights, Ratio: 1, Price: 80, Currency: "EUR"),
                new CorporateAction(Day("2024-04-02"), "A", ActionType.Dividend, Amount: 5) { Per = TermsPer.Old }
            );
        Assert.Equal(100, ExDateLevel(market.Facts));
    }

    [Fact]
    public void Actions_dated_on_closed_days_are_applied_in_the_order_of_their_dates()
    {
        // 20 is paid on Good Friday for each old share, and the split follows on Monday.
        var market = new SmallMarket("2021-04-01", "2021-04-05")
            .Stock("A", 100)
            .From("2021-04-05", "A", 20)
            .Action("2021-04-02", "A", ActionType.Dividend, amount: 20)
            .Action("2021-04-05", "A", ActionType.Split, ratio: 4);
        Assert.Equal([100, 100], market.Run("extends: equal-weight").TotalReturns());
    }

    private static double ExDateLevel(FactSet facts) => CaseFiles.Run(facts).TotalReturns()[1];

    private static List<Finding> Findings(FactSet facts) =>
        new DataChecks(SmallMarket.MarketOf(facts), Dates.Beginning, Dates.End).Run();
}
