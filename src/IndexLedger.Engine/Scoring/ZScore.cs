using IndexLedger.Engine.Reviews;
using IndexLedger.Engine.Rulebooks;
using MathNet.Numerics.Statistics;

namespace IndexLedger.Engine.Scoring;

/// <summary>Standardises a value over the remaining candidates that have it.</summary>
internal sealed class ZScore : IStep
{
    private readonly string of;
    private readonly double? winsorise;
    private readonly string name;

    public ZScore(Settings settings)
    {
        of = settings.Value("of");
        winsorise = settings.OptionalNumber("winsorise", 0, 0.5m);
        name = settings.Defines("z");
    }

    public void Apply(Worksheet sheet)
    {
        double[] values = [.. sheet.Remaining.Select(candidate => sheet.Number(candidate, of)).OfType<double>()];
        var (low, high) =
            winsorise is { } tail && values.Length > 0
                ? (
                    values.QuantileCustom(tail, QuantileDefinition.R7),
                    values.QuantileCustom(1 - tail, QuantileDefinition.R7)
                )
                : (double.NegativeInfinity, double.PositiveInfinity);
        double Clipped(double value) => Math.Max(low, Math.Min(high, value));

        var standardise = Standardiser([.. values.Select(Clipped)]);
        foreach (var candidate in sheet.Remaining)
            sheet.Set(candidate, name, sheet.Number(candidate, of) is { } value ? standardise(Clipped(value)) : null);
    }

    /// <summary>By the population standard deviation; 0 for all where that is 0.</summary>
    /// <param name="centre">By default the mean.</param>
    public static Func<double, double> Standardiser(double[] values, double? centre = null)
    {
        double mean = ArrayStatistics.Mean(values),
            deviation = ArrayStatistics.PopulationStandardDeviation(values);
        // Equal values can differ in their last bits, which must not be blown up into z-scores. A return near 0 has the last bits of a ratio near 1.
        bool allEqual = !(deviation > 1e-12 * Math.Max(1, Math.Abs(mean)));
        return value => allEqual ? 0 : (value - (centre ?? mean)) / deviation;
    }
}
