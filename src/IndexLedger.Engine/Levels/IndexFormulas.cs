using IndexLedger.Engine.Determinations;

namespace IndexLedger.Engine.Levels;

/// <summary>The arithmetic of a divisor index. Each result is rounded as it is recorded.</summary>
internal static class IndexFormulas
{
    public static decimal BaseDivisor(decimal basketValue, decimal baseValue) =>
        Precision.Divisor(basketValue / baseValue);

    /// <summary>The divisor that gives the same level after the basket's value changed.</summary>
    public static decimal DivisorAfter(decimal divisor, decimal valueBefore, decimal valueAfter)
    {
        decimal valueRatio = valueAfter / valueBefore;
        return Precision.Divisor(divisor * valueRatio);
    }

    public static decimal PriceReturn(decimal basketValue, decimal divisor) => Precision.Level(basketValue / divisor);

    /// <summary>Total and net return over price return, once a day's dividend points are reinvested.</summary>
    public static GrossAndNet Reinvest(GrossAndNet factors, GrossAndNet points, decimal priceReturn) =>
        new(
            Gross: Reinvest(factors.Gross, points.Gross, priceReturn),
            Net: Reinvest(factors.Net, points.Net, priceReturn)
        );

    public static IndexLevels Levels(decimal priceReturn, GrossAndNet reinvestment)
    {
        decimal totalReturn = Precision.Level(priceReturn * reinvestment.Gross);
        decimal netReturn = Precision.Level(priceReturn * reinvestment.Net);
        return new IndexLevels(priceReturn, totalReturn, netReturn);
    }

    private static decimal Reinvest(decimal factor, decimal points, decimal priceReturn)
    {
        if (points == 0)
            return factor;
        decimal dividendYield = points / priceReturn;
        return Precision.Divisor(factor * (1 + dividendYield));
    }
}
