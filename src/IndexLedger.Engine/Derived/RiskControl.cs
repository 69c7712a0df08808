using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Steps;

namespace IndexLedger.Engine.Derived;

/// <summary>
/// Exposure is the target over the volatility of two days before: the larger of a quick and a slow weighted estimate.
/// </summary>
/// <remarks>Variances are kept in one array: the quick and the slow estimate, for each return type in turn.</remarks>
internal sealed class RiskControl(Settings settings) : WithInterest(settings)
{
    private const int DaysAYear = 252;
    private const int ReturnTypes = 3;
    private const int Estimates = 2;

    private readonly double target = settings.Fraction("target");
    private readonly double maxExposure = settings.Number(
        "max_exposure",
        fallback: 1,
        min: Settings.AboveZero,
        max: 100
    );
    private readonly double[] decays =
    [
        settings.Fraction("quick_decay", fallback: 0.94m),
        settings.Fraction("slow_decay", fallback: 0.97m),
    ];
    private readonly int startDays = settings.Count("start_days", fallback: 60, max: 2000);

    public override int WarmUpDays => startDays + 1;

    public override DerivedLevels Next(SeriesDay day)
    {
        double[] variances = day.State.Series?.EarlierVariances ?? WarmUp(day, day.State.Date).EarlierVariances ?? [];
        var exposures = new IndexLevels(
            PriceReturn: Exposure(variances, returnType: 0),
            TotalReturn: Exposure(variances, returnType: 1),
            NetReturn: Exposure(variances, returnType: 2)
        );
        var growth = day.Growth(day.State.Date);
        decimal interest = Interest(day);
        var multipliers = exposures.Zip(growth, (exposure, grown) => Financed.Multiplier(exposure, grown, interest));
        var levels = day.State.Levels.Zip(multipliers, (level, multiplier) => level * multiplier);

        string working =
            $"the underlying moved {SeriesDay.MoveInWords(growth)}; "
            + $"exposure {Words.Number((double)exposures.PriceReturn)}, and the rest at {InterestInWords(day)}";
        return new DerivedLevels(levels, working);
    }

    public override SeriesMemory Remember(SeriesDay day, IndexLevels levels)
    {
        if (day.State.Series?.Variances is not { } variances)
            return WarmUp(day, day.Date);
        double[] squaredReturns = SquaredLogReturns(day, since: day.State.Date);
        return new SeriesMemory(Variances: Update(variances, squaredReturns), EarlierVariances: variances);
    }

    /// <summary>One for each return type.</summary>
    private static double[] SquaredLogReturns(SeriesDay day, LocalDate since)
    {
        var growth = day.Growth(since);
        return [Squared(growth.PriceReturn), Squared(growth.TotalReturn), Squared(growth.NetReturn)];

        static double Squared(decimal grown) => grown > 0 ? Math.Pow(Math.Log((double)grown), 2) : 1;
    }

    private decimal Exposure(double[] variances, int returnType)
    {
        double quickVariance = variances[Estimates * returnType];
        double slowVariance = variances[(Estimates * returnType) + 1];
        double volatility = Math.Sqrt(DaysAYear * Math.Max(quickVariance, slowVariance));
        return (decimal)Math.Min(maxExposure, target / volatility);
    }

    /// <summary>Both estimates start from the mean square of the underlying's first days.</summary>
    private SeriesMemory WarmUp(SeriesDay day, LocalDate through)
    {
        LocalDate[] dates = [.. day.Underlying.Days.Select(published => published.Date).Where(date => date <= through)];
        if (dates.Length <= WarmUpDays)
        {
            throw new RefusalException(
                $"Risk control needs {WarmUpDays} daily returns of {day.Underlying.Id} by its base date, "
                    + $"and has {dates.Length - 1} on {through:R}. Create it with a later --base-date."
            );
        }

        double[][] squaredReturns =
        [
            .. dates.Zip(dates.Skip(1), (before, date) => SquaredLogReturns(day with { Date = date }, before)),
        ];
        var start = new double[ReturnTypes * Estimates];
        for (int i = 0; i < start.Length; i++)
            start[i] = squaredReturns.Take(startDays).Average(squares => squares[i / Estimates]);
        double[] earlier = squaredReturns[startDays..^1].Aggregate(start, Update);
        return new SeriesMemory(Variances: Update(earlier, squaredReturns[^1]), EarlierVariances: earlier);
    }

    private double[] Update(double[] variances, double[] squaredReturns)
    {
        var updated = new double[variances.Length];
        for (int i = 0; i < updated.Length; i++)
        {
            double decay = decays[i % Estimates];
            updated[i] = (decay * variances[i]) + ((1 - decay) * squaredReturns[i / Estimates]);
        }
        return updated;
    }
}
