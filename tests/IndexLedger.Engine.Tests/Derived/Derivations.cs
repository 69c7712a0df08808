using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Levels;
using IndexLedger.Files.Rulebooks;

namespace IndexLedger.Engine.Tests.Derived;

/// <summary>Series derived from a price-weighted index of a small market, based at 1,000.</summary>
internal static class Derivations
{
    public static SmallMarket WithRate(SmallMarket market, decimal rate) =>
        market.Add(market.Facts.Prices.Select(day => new InterestRate(day.Date, "r", rate)));

    public static EngineRun Derive(
        SmallMarket small,
        string yaml,
        string baseDate,
        string underlyingYaml = "extends: price-weighted"
    )
    {
        var first = small.Facts.Prices[0].Date;
        var last = small.Facts.Prices[^1].Date;
        var underlying = SmallMarket.Rulebook(underlyingYaml, first.Iso());
        var market = SmallMarket.MarketOf(small.Facts);
        var parent = new ParentIndex("u", new(underlying.Rulebook), EngineRun.Of(underlying, market, last).Days);
        var rulebook = RulebookFile
            .Parse($"underlying: u\n{yaml}", "test.yaml")
            .With(null, Day(baseDate), 1000)
            .Following(underlying.Rulebook);
        return new([.. new Calculator(new(rulebook.Rulebook), market, parent).Run(IndexState.Empty, last)]);
    }
}
