using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Rulebooks;

namespace IndexLedger.Engine.Derived;

/// <summary>Exposure is the target over the volatility of two days before: the larger of a quick and a slow weighted estimate.</summary>
internal sealed class RiskControl(Settings settings) : WithInterest(settings)
{
    private const int DaysAYear = 252;

    private readonly double target = settings.Fraction("target");
    private readonly double mostExposure = settings.Number("max_exposure", 1, 1e-12m, 100);
    private readonly double[] decays =
    [
        settings.Fraction("quick_decay", 0.94m),
        settings.Fraction("slow_decay", 0.97m),
    ];
    private readonly int startDays = settings.Count("start_days", 60, max: 2000);

    public override int WarmUpDays => startDays + 1;

    public override (IndexLevels, string) Next(SeriesDay day)
    {
        double[] variances = day.State.Series?.EarlierVariances ?? WarmUp(day, day.State.Date).EarlierVariances ?? [];
        decimal Exposure(int type) =>
            (decimal)
                Math.Min(
                    mostExposure,
                    target / Math.Sqrt(DaysAYear * Math.Max(variances[2 * type], variances[(2 * type) + 1]))
                );
        var exposures = new IndexLevels(Exposure(0), Exposure(1), Exposure(2));
        var growth = day.Growth(day.State.Date);
        var multipliers = exposures.Zip(growth, (exposure, grown) =>
            Financed.Multiplier(exposure, grown, day.Interest(Rate))
        );
        return (
            day.State.Levels.Zip(multipliers, (level, multiplier) => level * multiplier),
            $"the underlying moved {Words.Percent((double)growth.PriceReturn - 1)}; exposure {Words.Number((double)exposures.PriceReturn)}, and the rest at {InterestInWords(day)}"
        );
    }

    public override SeriesMemory Remember(SeriesDay day, IndexLevels levels) =>
        day.State.Series?.Variances is { } variances
            ? new(Variances: Update(variances, Squares(day, day.State.Date)), EarlierVariances: variances)
            : WarmUp(day, day.Date);

    private SeriesMemory WarmUp(SeriesDay day, LocalDate through)
    {
        LocalDate[] dates = [.. day.Parent.Days.Select(published => published.Date).Where(date => date <= through)];
        if (dates.Length <= WarmUpDays)
        {
            throw new RefusalException(
                $"Risk control needs {WarmUpDays} daily returns of {day.Parent.Id} by its base date, and has {dates.Length - 1} on {through:R}. "
                    + "Create it with a later --base-date."
            );
        }
        double[][] squares = [.. dates.Zip(dates.Skip(1), (before, date) => Squares(day with { Date = date }, before))];
        double[] start =
        [
            .. Enumerable.Range(0, 6).Select(at => squares.Take(startDays).Average(square => square[at / 2])),
        ];
        double[] earlier = squares[startDays..^1].Aggregate(start, Update);
        return new(Variances: Update(earlier, squares[^1]), EarlierVariances: earlier);
    }

    private static double[] Squares(SeriesDay day, LocalDate since) =>
        day.Growth(since) is var (price, total, net)
            ? [.. new[] { price, total, net }.Select(growth => growth > 0 ? Math.Pow(Math.Log((double)growth), 2) : 1)]
            : [];

    private double[] Update(double[] variances, double[] squares) =>
        [.. variances.Select((variance, at) => (decays[at % 2] * variance) + ((1 - decays[at % 2]) * squares[at / 2]))];
}
