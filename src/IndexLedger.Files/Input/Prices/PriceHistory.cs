using IndexLedger.Engine;
using IndexLedger.Engine.Checks;
using IndexLedger.Engine.Facts;

namespace IndexLedger.Files.Input;

/// <param name="Dividend">0 where there is none.</param>
/// <param name="Split">1 where there is none.</param>
internal readonly record struct Bar(
    LocalDate Date,
    PackedDecimal Close,
    PackedDecimal Volume,
    decimal Dividend,
    decimal Split,
    int Line
);

/// <summary>One security's rows of a file that has dividends and splits beside its closes, in date order.</summary>
internal sealed class PriceHistory(string id, IEnumerable<Bar> rows)
{
    /// <summary>Of closes rebuilt on a wrong assumption, far fewer land on a price at which a stock can trade.</summary>
    private const double EnoughOnTicks = 0.7;

    /// <summary>Vendors adjust in single precision.</summary>
    private const double Tolerance = 1e-6;

    private const int RecentCloses = 20;

    public Bar[] Bars { get; } = [.. rows.DistinctBy(bar => bar with { Line = 0 }).OrderBy(bar => bar.Date)];

    public CloseTally Tally()
    {
        var tally = new CloseTally(id);
        foreach (var bar in Bars.Where(bar => !bar.Close.IsMissing))
            tally.Add(bar.Date, bar.Close, bar.Volume);
        return tally;
    }

    public bool JumpsAtASplit() => Splits().Any(split => split.Jumps == true);

    /// <summary>The first split with no jump, where none has one. A lone wrong split among right ones is for the data checks.</summary>
    public LocalDate? SplitWithoutJump() =>
        JumpsAtASplit()
            ? null
            : Splits().Where(split => split.Jumps == false).Select(split => (LocalDate?)split.Date).FirstOrDefault();

    /// <summary>With the adjustment undone; null where the result is no series of traded prices, as when the file stops before its download.</summary>
    /// <param name="trustsRecentCloses">For a vendor whose method is known, and whose rounding may blur closes of decades ago.</param>
    public PriceHistory? Rebuilt(bool trustsRecentCloses)
    {
        double[][] attempts = [TradedCloses(undoesDividends: true), TradedCloses(undoesDividends: false)];
        double[] closes = attempts.MaxBy(ShareOnTicks) ?? [];
        if (
            closes.Any(close => close is < 1e-4 or > 1e12)
            || (
                ShareOnTicks(closes) < EnoughOnTicks
                && !(trustsRecentCloses && ShareOnTicks(closes.TakeLast(RecentCloses)) >= EnoughOnTicks)
            )
        )
        {
            return null;
        }

        return Restated(
            (bar, at, later) =>
                bar with
                {
                    Close = bar.Close.IsMissing
                        ? bar.Close
                        : PackedDecimal.From(OnTick(closes[at]) ?? Math.Round((decimal)closes[at], 4)),
                    Volume = PackedDecimal.From(
                        bar.Volume.IsMissing ? null : (decimal)Math.Min(Math.Round(bar.Volume.ToDouble() / later), 1e16)
                    ),
                }
        );
    }

    /// <summary>Beside adjusted closes, dividends are adjusted for splits too.</summary>
    public PriceHistory WithDividendsAsPaid() => Restated((bar, _, _) => bar);

    private static decimal? OnTick(double price)
    {
        double tick = price < 20 ? 0.0001 : 0.005;
        foreach (double step in (ReadOnlySpan<double>)[0.01, tick, 1 / 64.0])
        {
            if (Math.Abs((Math.Round(price / step) * step) - price) <= price * Tolerance)
                return Precision.Plain((decimal)Math.Round(price / step) * (decimal)step);
        }
        return null;
    }

    private static double ShareOnTicks(IEnumerable<double> closes) =>
        closes
            .Where(close => close <= 1e12)
            .Select(close => OnTick(close) is null ? 0.0 : 1)
            .DefaultIfEmpty(1)
            .Average();

    private PriceHistory Restated(Func<Bar, int, double, Bar> restate)
    {
        var restated = new Bar[Bars.Length];
        double later = 1;
        for (int at = Bars.Length - 1; at >= 0; later *= (double)Bars[at--].Split)
        {
            if (later is < 1e-9 or > 1e9)
            {
                throw new TableException(
                    $"the splits of {id} from here on multiply to more than a billion.",
                    Bars[at].Line
                );
            }

            decimal paid = Bars[at].Dividend * (decimal)later;
            restated[at] = restate(Bars[at], at, later) with
            {
                Dividend = later == 1 ? Bars[at].Dividend : Precision.Plain(Math.Round(paid, 8)),
            };
        }
        return new(id, restated);
    }

    // A vendor multiplies every close before an ex-date by 1 - D/P, where P is the close before it. So P is that close, freed of later factors, plus D.
    private double[] TradedCloses(bool undoesDividends)
    {
        var closes = new double[Bars.Length];
        double factor = 1,
            splits = 1,
            due = 0;
        for (int at = Bars.Length - 1; at >= 0; at--)
        {
            double adjusted = Bars[at].Close.ToDouble(),
                close = (adjusted / factor) + due;
            closes[at] = close * splits;
            if (due > 0 && !double.IsNaN(close))
                (factor, due) = (adjusted / close, 0);
            if (undoesDividends)
                due += (double)Bars[at].Dividend;
            splits *= (double)Bars[at].Split;
        }
        return closes;
    }

    private IEnumerable<(LocalDate Date, bool? Jumps)> Splits() =>
        Bars.Where(bar => !bar.Close.IsMissing) is var priced
            ? priced
                .Zip(priced.Skip(1))
                .Where(pair => pair.Second.Split != 1)
                .Select(pair =>
                    (
                        pair.Second.Date,
                        SplitEvidence.ShowsJump(
                            pair.First.Close.ToDouble(),
                            pair.Second.Close.ToDouble(),
                            (double)pair.Second.Split
                        )
                    )
                )
            : [];
}
