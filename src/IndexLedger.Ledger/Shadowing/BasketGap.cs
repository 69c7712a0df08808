using IndexLedger.Engine;
using IndexLedger.Engine.Determinations;
using IndexLedger.Files.Providers;

namespace IndexLedger.Ledger.Shadowing;

/// <summary>
/// Splits the gap of a day's price return into differences of members, shares, prices, rates and divisor. Each is
/// taken with those before it made, so the parts add up to the gap.
/// </summary>
internal sealed class BasketGap
{
    // A difference below both of these is the rounding of their file.
    private const double LeastBp = 0.005;
    private const double LeastRatio = 1e-4;

    private const double SameRatio = 1e-9;

    private readonly Dictionary<string, Holding> ours;
    private readonly Dictionary<string, Holding> theirs;
    private readonly double ourDivisor;
    private readonly decimal? theirDivisor;
    private readonly GapDay levels;

    /// <param name="levels">Of price return.</param>
    public BasketGap(IndexState atClose, string currency, IReadOnlyList<ProviderHolding> provided, GapDay levels)
    {
        this.levels = levels;
        ours = TheirBasket.HoldingsOf(atClose.Basket, currency);
        theirs = TheirBasket.Complete(provided, ours, currency);
        ourDivisor = (double)atClose.Divisor;
        theirDivisor = TheirBasket.DivisorOf(provided);
        Scale = FindScale();
    }

    /// <summary>Their shares for one of ours, where the whole basket is on another scale.</summary>
    public double Scale { get; }

    /// <summary>The largest first, and last whatever is left to rounding.</summary>
    public List<Cause> Parts()
    {
        List<Cause> all = [.. Members(), .. SharesAndPrices(), .. Rates(), .. DivisorAndLevel()];
        List<Cause> parts = [.. all.Where(IsReal).OrderByDescending(part => Math.Abs(part.Bp ?? 0))];
        double rest = all.Where(part => !IsReal(part)).Sum(part => part.Bp ?? 0);
        if (Math.Abs(rest) > SameRatio * GapDay.BasisPoints)
            parts.Add(new Cause(Cause.Rounding, Id: null, rest, "the rounding of their figures"));

        return parts;
    }

    private bool IsReal(Cause part)
    {
        if (part is not { Ours: { } our, Theirs: { } their })
            return true;

        double distance =
            Math.Abs((double)(our - their)) / (double)Math.Max(Math.Max(our, their), Engine.Steps.Settings.AboveZero);
        if (part.Kind == "level")
            return distance > levels.Rounding + (LeastBp / GapDay.BasisPoints);

        return distance > LeastRatio || (distance > SameRatio && Math.Abs(part.Bp ?? 0) > LeastBp);
    }

    private double FindScale()
    {
        double[] ratios =
        [
            .. Common()
                .Where(pair => pair.Our.Shares > 0 && pair.Their.Shares > 0)
                .Select(pair => (double)pair.Their.Shares / (double)pair.Our.Shares)
                .Order(),
        ];
        bool isOurScale = ratios.Length == 0 || ratios.Any(ratio => Math.Abs(ratio - 1) < LeastRatio);
        return isOurScale ? 1 : ratios[ratios.Length / 2];
    }

    private IEnumerable<(Holding Our, Holding Their)> Common() =>
        ours.Values.Where(holding => theirs.ContainsKey(holding.Id)).Select(holding => (holding, theirs[holding.Id]));

    private double InBp(double value) => value / ourDivisor / (double)levels.Theirs * GapDay.BasisPoints;

    private double SharesOf(Holding their) => (double)their.Shares / Scale;

    private IEnumerable<Cause> Members()
    {
        foreach (var our in ours.Values.Where(holding => !theirs.ContainsKey(holding.Id)))
        {
            yield return new Cause("member", our.Id, InBp((double)our.Value()), $"only ours holds {our.Id}")
            {
                Ours = our.Shares,
            };
        }

        foreach (var their in theirs.Values.Where(holding => !ours.ContainsKey(holding.Id) && holding.Shares > 0))
        {
            yield return new Cause(
                "member",
                their.Id,
                -InBp((double)their.Value() / Scale),
                $"only theirs holds {their.Id}"
            )
            {
                Theirs = their.Shares,
            };
        }
    }

    private IEnumerable<Cause> SharesAndPrices()
    {
        foreach (var (our, their) in Common())
        {
            double ourPrice = (double)(our.Price * our.Fx);
            decimal theirShares = Scale == 1 ? their.Shares : (decimal)SharesOf(their);
            yield return Difference(
                "shares",
                our.Id,
                $"the shares of {our.Id} are",
                our.Shares,
                theirShares,
                InBp(((double)our.Shares - SharesOf(their)) * ourPrice)
            );

            // In another currency, a price cannot be told from its rate.
            decimal theirPrice =
                their.Currency == our.Currency ? their.Price : Precision.Price(their.Price * their.Fx / our.Fx);
            yield return Difference(
                "price",
                our.Id,
                $"the price of {our.Id} is",
                our.Price,
                theirPrice,
                InBp(SharesOf(their) * (double)((our.Price - theirPrice) * our.Fx))
            );
        }
    }

    private IEnumerable<Cause> Rates()
    {
        var inOneCurrency = Common().Where(pair => pair.Our.Currency == pair.Their.Currency).ToList();
        foreach (var same in inOneCurrency.GroupBy(pair => (pair.Our.Currency, Our: pair.Our.Fx, Their: pair.Their.Fx)))
        {
            var (currency, ourRate, theirRate) = same.Key;
            double inLocal = same.Sum(pair => SharesOf(pair.Their) * (double)pair.Their.Price);
            bool isForAll = same.Count() == inOneCurrency.Count(pair => pair.Our.Currency == currency);
            string holders = isForAll ? "" : $" of {Words.Some([.. same.Select(pair => pair.Our.Id)])}";
            yield return Difference(
                "rate",
                currency,
                $"the {currency} rate{holders} is",
                ourRate,
                theirRate,
                InBp(inLocal * (double)(ourRate - theirRate))
            );
        }
    }

    private IEnumerable<Cause> DivisorAndLevel()
    {
        decimal theirValue = theirs.Values.Sum(holding => holding.Value());
        decimal ofFile = theirValue / theirDivisor ?? levels.Theirs;
        if (ofFile <= 0)
            throw new RefusalException($"Their constituents of {levels.Date:R} are worth nothing.");

        double divisor = (double)(theirValue / ofFile) / Scale;
        double bp = InBp((double)theirValue / Scale * (1 - (ourDivisor / divisor)));
        var ofDivisor = Difference(
            "divisor",
            id: null,
            theirDivisor is null ? "the divisor that the level implies is" : "the divisor is",
            (decimal)ourDivisor,
            (decimal)divisor,
            bp
        );

        // A divisor that is only implied is as rounded as their level.
        bool isRounding = theirDivisor is null && Math.Abs((ourDivisor / divisor) - 1) <= levels.Rounding;
        yield return isRounding ? ofDivisor with { Theirs = ofDivisor.Ours } : ofDivisor;

        string text = $"their level is {levels.Theirs:0.####}, and their own constituents give {ofFile:0.####}";
        yield return new Cause("level", Id: null, (double)((ofFile / levels.Theirs) - 1) * GapDay.BasisPoints, text)
        {
            Ours = Precision.Level(ofFile),
            Theirs = levels.Theirs,
        };
    }

    private static Cause Difference(string kind, string? id, string subject, decimal our, decimal their, double bp) =>
        new(kind, id, bp, $"{subject} {Words.Number(our)} in ours and {Words.Number(their)} in theirs")
        {
            Ours = our,
            Theirs = their,
        };
}
