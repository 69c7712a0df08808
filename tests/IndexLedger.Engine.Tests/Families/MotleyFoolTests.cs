using IndexLedger.Engine.Facts;
using static IndexLedger.Engine.Tests.HandWorked;

namespace IndexLedger.Engine.Tests.Families;

/// <summary>The shipped screens and schedule, with every candidate selected. The March review reads 22 March.</summary>
public class MotleyFoolTests
{
    private const string Base = "2021-03-16";

    private readonly SmallMarket market = new SmallMarket("2021-03-15", "2021-04-05")
        .Stock("R", 100)
        .Add(Recommended("R"));

    [Theory]
    [InlineData("", "LIQUID")]
    [InlineData("THIN", "THIN")]
    [InlineData("LIQUID THIN", "LIQUID")]
    public void An_issuers_class_is_the_recommended_one_and_otherwise_the_most_traded(string recommended, string chosen)
    {
        foreach (string id in new[] { "LIQUID", "THIN" })
            market.Stock(id, 100).Detail(id, "issuer", "X").Field(id, "fool_intel_score", 1);
        market
            .From("2021-03-15", "THIN", 100, volume: 10_000)
            .Add(recommended.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(Recommended));
        // The company's cap counts both classes: 200 million against R's 100.
        AssertWeights(Run().Targets(Base), (chosen, 2 / 3.0), ("R", 1 / 3.0));
    }

    [Fact]
    public void A_recommended_class_that_fails_a_screen_leaves_the_place_to_the_other()
    {
        foreach (string id in new[] { "LIQUID", "THIN" })
            market.Stock(id, 100).Detail(id, "issuer", "X").Field(id, "fool_intel_score", 1);
        market.From("2021-03-15", "THIN", 100, volume: 9_999).Add(Recommended("THIN"));
        Assert.Equal(["LIQUID", "R"], Run().Targets(Base).Keys);
    }

    [Fact]
    public void A_candidate_needs_a_close_on_the_reference_date_itself()
    {
        market.Stock("A", 100).Field("A", "fool_intel_score", 1).From(Base, "A", null);
        Assert.Equal(["R"], Run().Targets(Base).Keys);
    }

    [Fact]
    public void The_sleeve_keeps_its_members_through_rank_195()
    {
        market.Worth(100, Ids(1, 200));
        foreach (var (at, id) in Ids(1, 200).Index())
            market.Field(id, "fool_intel_score", -at);
        // The fifty outsiders move up to ranks 106 to 155, which puts S106 to S150 at 156 to 200.
        foreach (var (at, id) in Ids(151, 200).Index())
            market.Field(id, "fool_intel_score", -104.1 - (at / 100.0), "2021-03-18");
        var run = Run();
        Assert.Equal(["R", .. Ids(1, 150)], run.Targets(Base).Keys);
        // The top 105, then the 40 members through rank 195, then 5 outsiders.
        Assert.Equal(["R", .. Ids(1, 145), .. Ids(151, 155)], run.Targets("2021-03-31").Keys);
    }

    [Fact]
    public void A_holiday_repeats_the_level_and_a_weekend_has_none()
    {
        market.Field("R", "fool_intel_score", 1).From("2021-04-01", "R", 110).From("2021-04-05", "R", 120);
        var run = Run();
        Assert.Equal(["2021-04-01", "2021-04-02", "2021-04-05"], run.Days.TakeLast(3).Select(day => day.Date.Iso()));
        Assert.Equal(run["2021-04-01"].Level.Levels, run["2021-04-02"].Level.Levels);
        AssertNear(110, run.Level("2021-04-02"));
        AssertNear(120, run.Level("2021-04-05"));
    }

    private static MemberAdded Recommended(string id) => new(Day("2021-03-15"), "fool-recommendations", id);

    private EngineRun Run() =>
        market.Run(
            "{extends: fool-momentum, score: [], select: [], weigh: [proportional: {to: company_cap}], constrain: []}",
            Base
        );
}
