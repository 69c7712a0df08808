using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Market;

namespace IndexLedger.Engine.Tests.Selection;

/// <summary>
/// 4,100 companies; the one in place k is worth 5,000 − k million.
/// The first k add up to 5,000k − k(k + 1)/2, and the first 4,000 to 11,998,000.
/// So the last places within 85%, 87.5%, 90%, 95% and 98% are 2,855, 2,999, 3,155, 3,516 and 3,783.
/// </summary>
public class SizeMappingTests
{
    private const string Base = "2021-02-26";
    private const string Reference = "2021-03-02";
    private const string March = "2021-03-19";

    // Before the March review these pairs trade places, which leaves every boundary where it was.
    private static readonly (int, int)[] Swaps = [(3000, 2570), (3001, 2569), (3700, 3140), (3701, 3139)];

    private static readonly Lazy<MarketData> Market = new(() =>
    {
        var market = new SmallMarket("2021-02-24", Reference);
        for (int place = 1; place <= 4100; place++)
            market.Stock(Id(place), 100, SharesAt(place)).Graded(Id(place), Base, months: 0);
        foreach (var (a, b) in Swaps)
        {
            market.Add(
                new ShareCount(Day(Reference), Id(a), SharesAt(b)),
                new ShareCount(Day(Reference), Id(b), SharesAt(a))
            );
        }

        return SmallMarket.MarketOf(market.Facts);
    });

    [Fact]
    public void Large_ends_at_87_5_percent_of_the_largest_4000_and_has_no_buffer()
    {
        var run = Run("mg-large-core");
        Assert.Equal(Places(1, 2999), Band(run, Base));
        Assert.Equal(Places(1, 3001).Except([2569, 2570]), Band(run, March));
        AssertSays(run.Candidate(Base, Id(4001)).Reason, "not among the largest 4000");
    }

    [Fact]
    public void A_mid_company_stays_in_the_bottom_tenth_of_the_large_only()
    {
        var run = Run("mg-mid-core-100");
        Assert.Equal(Places(2856, 3516), Band(run, Base));
        // A tenth of 2,855 rounds up to 286: places 2,570 to 2,855. Company 3000 is just inside, and 3001 just outside.
        Assert.Equal([2569, 2570, .. Places(2856, 3516).Except([3001, 3139, 3140]), 3700, 3701], Band(run, March));
    }

    [Fact]
    public void A_small_company_stays_in_the_bottom_tenth_of_the_mid_only()
    {
        var run = Run("mg-small-core-100");
        Assert.Equal(Places(3156, 3783), Band(run, Base));
        // Mid only is places 3,000 to 3,155.
        // A tenth of 156 rounds up to 16, from place 3,140: company 3700 stays, and 3701 goes.
        Assert.Equal([3139, 3140, .. Places(3156, 3783).Except([3701])], Band(run, March));
    }

    [Fact]
    public void Small_ex_mid_starts_above_95_percent() =>
        Assert.Equal(Places(3517, 3783), Band(Run("mg-small-ex-mid-100"), Base));

    private static string Id(int company) => $"{company:0000}";

    private static decimal SharesAt(int place) => (5000 - place) * 10_000m;

    private static IEnumerable<int> Places(int first, int last) => Enumerable.Range(first, last - first + 1);

    private static EngineRun Run(string rulebook) =>
        EngineRun.Of(SmallMarket.Rulebook($"extends: {rulebook}", Base), Market.Value, Day(Reference));

    private static List<int> Band(EngineRun run, string review) =>
        [
            .. run.Review(review)
                .Candidates.Where(candidate => candidate.Step != "screens/size_band")
                .Select(candidate => int.Parse(candidate.Id)),
        ];
}
