using IndexLedger.Engine.Determinations;

namespace IndexLedger.Engine.Tests;

/// <summary>Ways to state a hand-worked market and what should come of it.</summary>
internal static class HandWorked
{
    /// <summary>"S001", "S002" and so on, both ends included.</summary>
    public static string[] Ids(int first, int last, string prefix = "S") =>
        [.. Enumerable.Range(first, last - first + 1).Select(number => $"{prefix}{number:000}")];

    /// <summary>Members at a price of 100, each worth <paramref name="millions"/>.</summary>
    public static SmallMarket Worth(
        this SmallMarket market,
        decimal millions,
        IEnumerable<string> ids,
        string sector = "Industrials"
    )
    {
        foreach (string id in ids)
            market.Stock(id, price: 100, shares: millions * 10_000, sector);
        return market;
    }

    /// <summary>
    /// MarketGrader's fields, with a grade every 30 days from seven months before <paramref name="from"/> to
    /// <paramref name="months"/> after it.
    /// </summary>
    public static SmallMarket Graded(this SmallMarket market, string id, string from, double grade = 70, int months = 1)
    {
        for (int month = -7; month <= months; month++)
            market.Field(id, "mg_grade", grade, Day(from).PlusDays(30 * month).Iso());
        return market.Field(id, "mg_earnings_yield", 0.05).Field(id, "mg_earnings_yield_score", 50);
    }

    /// <summary>Shares × price of each holding, and any cash: "A 1×60, B 2×40, cash 10".</summary>
    public static string Holdings(this IndexState state)
    {
        var basket = state.Basket;
        string holdings = string.Join(", ", basket.Constituents().Select(Describe));
        return basket.Cash == 0 ? holdings : $"{holdings}, cash {Words.Number(basket.Cash)}";
    }

    /// <summary>One to a line.</summary>
    /// <summary>Of every day, to six decimals.</summary>
    public static double[] TotalReturns(this EngineRun run) =>
        [.. run.Days.Select(day => (double)Math.Round(day.Level.Levels.TotalReturn, 6))];

    public static string Notices(this EngineRun run, NoticeKind kind)
    {
        var notices = run.All<NoticeGiven>().Where(notice => notice.Kind == kind);
        return string.Join("\n", notices.Select(notice => notice.Text));
    }

    /// <summary>Those named have these weights. Where they make up the whole, there is nobody else.</summary>
    public static void AssertWeights(Dictionary<string, double> weights, params (string Id, double Weight)[] expected)
    {
        foreach (var (id, weight) in expected)
            AssertNear(weight, weights.GetValueOrDefault(id), what: id);
        AssertNear(1, weights.Values.Sum(), what: "the sum");
        bool isWhole = expected.Sum(one => one.Weight) > 1 - 1e-12;
        if (isWhole)
            Assert.Equal(expected.Select(one => one.Id).Order(), weights.Keys.Order());
    }

    private static string Describe(Holding holding) =>
        $"{holding.Id} {Words.Number(holding.Shares)}×{Words.Number(holding.Price)}";
}
