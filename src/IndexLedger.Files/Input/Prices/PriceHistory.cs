using IndexLedger.Engine;
using IndexLedger.Engine.Checks;
using IndexLedger.Engine.Facts;

namespace IndexLedger.Files.Input;

/// <summary>One security's rows of a file that has dividends and splits beside its closes.</summary>
internal sealed class PriceHistory(string id, IEnumerable<Bar> rows)
{
    /// <summary>
    /// Of closes rebuilt on a wrong assumption, far fewer land on a price at which a stock can trade.
    /// </summary>
    private const double LeastFractionQuotable = 0.7;

    private const int RecentCloseCount = 20;
    private const int CloseDecimals = 4;
    private const int DividendDecimals = 8;
    private const double LargestVolume = 1e16;
    private const double SmallestSplitProduct = 1e-9;
    private const double LargestSplitProduct = 1e9;

    public string Id => id;

    /// <summary>In date order, without rows that only repeat another.</summary>
    public Bar[] Bars { get; } = [.. rows.DistinctBy(bar => bar with { Line = 0 }).OrderBy(bar => bar.Date)];

    public CloseTally TallyCloses()
    {
        var tally = new CloseTally(id);
        foreach (var bar in Bars.Where(bar => bar.HasClose))
            tally.Add(bar.Date, bar.Close, bar.Volume);
        return tally;
    }

    public bool JumpsAtASplit() => ExamineSplits().Any(split => split.ShowsJump == true);

    /// <summary>The date of the first split at which the close clearly does not jump.</summary>
    public LocalDate? FindSplitWithoutJump() => ExamineSplits().FirstOrDefault(split => split.ShowsJump == false)?.Date;

    /// <summary>
    /// With the adjustment undone; null where the result is no series of traded prices, as when the file stops before
    /// its download.
    /// </summary>
    /// <param name="trustsRecentCloses">
    /// For a vendor whose method is known, and whose rounding may blur closes of decades ago.
    /// </param>
    public PriceHistory? RebuildAsTraded(bool trustsRecentCloses)
    {
        double[] closes = FindLikeliestTradedCloses();
        if (!LookTraded(closes, trustsRecentCloses))
            return null;

        double[] laterSplits = MultiplyLaterSplits();
        var tradedBars = Bars.Select(
            (bar, index) =>
                bar with
                {
                    Close = bar.HasClose ? RoundToQuote(closes[index]) : PackedDecimal.Missing,
                    Volume = VolumeAsTraded(bar.Volume, laterSplits[index]),
                    Dividend = DividendAsPaid(bar.Dividend, laterSplits[index]),
                }
        );
        return new PriceHistory(id, tradedBars);
    }

    /// <summary>Beside adjusted closes, dividends are adjusted for splits too.</summary>
    public PriceHistory WithDividendsAsPaid()
    {
        double[] laterSplits = MultiplyLaterSplits();
        var bars = Bars.Select(
            (bar, index) => bar with { Dividend = DividendAsPaid(bar.Dividend, laterSplits[index]) }
        );
        return new PriceHistory(id, bars);
    }

    /// <summary>The file does not say whether its closes are adjusted for dividends as well as for splits.</summary>
    private double[] FindLikeliestTradedCloses()
    {
        double[] withDividendsUndone = UndoAdjustment(undoesDividends: true);
        double[] withOnlySplitsUndone = UndoAdjustment(undoesDividends: false);
        double fitOfDividends = QuotablePrices.FractionQuotable(withDividendsUndone);
        double fitOfSplitsOnly = QuotablePrices.FractionQuotable(withOnlySplitsUndone);
        return fitOfSplitsOnly > fitOfDividends ? withOnlySplitsUndone : withDividendsUndone;
    }

    /// <summary>
    /// A vendor multiplies every close before an ex-date by 1 - D/P, where P is the close before it. So P is that
    /// close, freed of later factors, plus D.
    /// </summary>
    /// <returns>A close for each bar; NaN where it has none.</returns>
    private double[] UndoAdjustment(bool undoesDividends)
    {
        var tradedCloses = new double[Bars.Length];
        double dividendFactor = 1;
        double laterSplits = 1;
        double pendingDividends = 0;
        for (int index = Bars.Length - 1; index >= 0; index--)
        {
            var bar = Bars[index];
            double adjustedClose = bar.Close.ToDouble();
            double splitAdjustedClose = (adjustedClose / dividendFactor) + pendingDividends;
            tradedCloses[index] = splitAdjustedClose * laterSplits;

            if (pendingDividends > 0 && !double.IsNaN(splitAdjustedClose))
            {
                dividendFactor = adjustedClose / splitAdjustedClose;
                pendingDividends = 0;
            }
            if (undoesDividends)
                pendingDividends += (double)bar.Dividend;
            laterSplits *= (double)bar.SplitRatio;
        }
        return tradedCloses;
    }

    /// <returns>For each bar, the product of the ratios of the splits after it.</returns>
    private double[] MultiplyLaterSplits()
    {
        var products = new double[Bars.Length];
        double product = 1;
        for (int index = Bars.Length - 1; index >= 0; index--)
        {
            if (product is < SmallestSplitProduct or > LargestSplitProduct)
            {
                string cause = $"the splits of {id} from here on multiply to more than a billion.";
                throw new TableException(cause, Bars[index].Line);
            }
            products[index] = product;
            product *= (double)Bars[index].SplitRatio;
        }
        return products;
    }

    private IEnumerable<ExaminedSplit> ExamineSplits()
    {
        var pricedBars = Bars.Where(bar => bar.HasClose);
        foreach (var (previous, bar) in pricedBars.Zip(pricedBars.Skip(1)))
        {
            if (!bar.HasSplit)
                continue;
            bool? showsJump = SplitEvidence.ShowsJump(
                before: previous.Close.ToDouble(),
                after: bar.Close.ToDouble(),
                ratio: (double)bar.SplitRatio
            );
            yield return new ExaminedSplit(bar.Date, showsJump);
        }
    }

    private static bool LookTraded(double[] closes, bool trustsRecentCloses)
    {
        if (closes.Any(close => close is < QuotablePrices.Lowest or > QuotablePrices.Highest))
            return false;
        return AreMostlyQuotable(closes)
            || (trustsRecentCloses && AreMostlyQuotable(closes.TakeLast(RecentCloseCount)));
    }

    private static bool AreMostlyQuotable(IEnumerable<double> closes) =>
        QuotablePrices.FractionQuotable(closes) >= LeastFractionQuotable;

    private static PackedDecimal RoundToQuote(double close)
    {
        decimal quote = QuotablePrices.FindQuote(close) ?? Math.Round((decimal)close, CloseDecimals);
        return PackedDecimal.From(quote);
    }

    private static PackedDecimal VolumeAsTraded(PackedDecimal adjustedVolume, double laterSplits)
    {
        if (adjustedVolume.IsMissing)
            return PackedDecimal.Missing;
        double shares = Math.Round(adjustedVolume.ToDouble() / laterSplits);
        return PackedDecimal.From((decimal)Math.Min(shares, LargestVolume));
    }

    private static decimal DividendAsPaid(decimal adjustedDividend, double laterSplits)
    {
        if (laterSplits == 1)
            return adjustedDividend;
        decimal paid = adjustedDividend * (decimal)laterSplits;
        return Precision.Plain(Math.Round(paid, DividendDecimals));
    }

    /// <param name="ShowsJump">Null where the closes do not tell.</param>
    private sealed record ExaminedSplit(LocalDate Date, bool? ShowsJump);
}
