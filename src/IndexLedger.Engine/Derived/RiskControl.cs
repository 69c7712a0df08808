using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Steps;

namespace IndexLedger.Engine.Derived;

/// <summary>
/// Exposure is the target over the volatility of some days before: the larger of a quick and a slow weighted estimate.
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

    private readonly int lagDays = settings.Count("lag_days", fallback: 2, max: 10);
    private readonly decimal? freezeFromWeight = (decimal?)settings.OptionalFraction("freeze_from_holiday_weight");

    public override int WarmUpDays => startDays + Math.Max(1, lagDays - 1);

    public override string? ReadsBasketFor => freezeFromWeight is null ? null : "the weight on holiday";

    public override DerivedLevels Next(SeriesDay day)
    {
        var exposures = Exposures(day);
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
        var memory = day.State.Series is { Variances: not null } known ? Advance(known, day) : WarmUp(day, day.Date);
        return freezeFromWeight is null || !day.State.HasStarted()
            ? memory
            : memory with
            {
                Exposures = Exposures(day),
            };
    }

    /// <summary>The latest first.</summary>
    private static List<double[]> VariancesIn(SeriesMemory memory) =>
        [.. new[] { memory.Variances, memory.EarlierVariances }.OfType<double[]>(), .. memory.OlderVariances ?? []];

    /// <summary>One for each return type.</summary>
    private static double[] SquaredLogReturns(SeriesDay day, LocalDate since)
    {
        var growth = day.Growth(since);
        return [Squared(growth.PriceReturn), Squared(growth.TotalReturn), Squared(growth.NetReturn)];

        static double Squared(decimal grown) => grown > 0 ? Math.Pow(Math.Log((double)grown), 2) : 1;
    }

    /// <summary>Those set at the last close, which earn this day's return.</summary>
    private IndexLevels Exposures(SeriesDay day)
    {
        var memory = day.State.Series is { Variances: not null } known ? known : WarmUp(day, day.State.Date);
        if (memory.Exposures is { } unchanged && IsFrozen(day))
            return unchanged;

        // After an amendment to a longer lag, the oldest that is known serves until there are enough.
        var history = VariancesIn(memory);
        double[] variances = history[Math.Min(lagDays, history.Count) - 1];
        return new IndexLevels(
            PriceReturn: Exposure(variances, returnType: 0),
            TotalReturn: Exposure(variances, returnType: 1),
            NetReturn: Exposure(variances, returnType: 2)
        );
    }

    private bool IsFrozen(SeriesDay day) =>
        freezeFromWeight is not null
        && HolidayWeight.On(day.Underlying.On(day.State.Date), day.Pricing.Market) >= freezeFromWeight;

    /// <summary>A level that is repeated on a holiday is no return of 0.</summary>
    private SeriesMemory Advance(SeriesMemory memory, SeriesDay day)
    {
        if (!day.Pricing.Calendar.IsOpen(day.Date))
            return memory;
        var history = VariancesIn(memory);
        return MemoryOf([Update(history[0], SquaredLogReturns(day, since: day.State.Date)), .. history]);
    }

    private SeriesMemory MemoryOf(List<double[]> latestFirst) =>
        new(Variances: latestFirst[0], EarlierVariances: latestFirst[Math.Min(1, latestFirst.Count - 1)])
        {
            OlderVariances = lagDays > 2 ? [.. latestFirst.Take(lagDays).Skip(2)] : null,
        };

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
        var published = day.Underlying.Days.Select(other => other.Date).Where(date => date <= through).ToList();
        if (published.Count <= WarmUpDays)
        {
            throw new RefusalException(
                $"Risk control needs {WarmUpDays} daily returns of {day.Underlying.Id} by its base date, "
                    + $"and has {published.Count - 1} on {through:R}. Create it with a later --base-date."
            );
        }

        // Levels that are repeated on holidays are no returns, so the start may have that many fewer.
        var dates = published.FindAll(day.Pricing.Calendar.IsOpen);
        int startReturns = Math.Max(1, startDays - Math.Max(0, WarmUpDays + 1 - dates.Count));
        double[][] squaredReturns =
        [
            .. dates.Zip(dates.Skip(1), (before, date) => SquaredLogReturns(day with { Date = date }, before)),
        ];
        var start = new double[ReturnTypes * Estimates];
        for (int i = 0; i < start.Length; i++)
            start[i] = squaredReturns.Take(startReturns).Average(squares => squares[i / Estimates]);

        List<double[]> history = [start];
        foreach (double[] squares in squaredReturns.Skip(startReturns))
            history.Add(Update(history[^1], squares));
        history.Reverse();
        return MemoryOf(history);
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
