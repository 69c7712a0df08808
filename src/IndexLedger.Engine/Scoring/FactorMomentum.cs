using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Steps;
using MathNet.Numerics.Statistics;

namespace IndexLedger.Engine.Scoring;

/// <summary>A security's exposure to the factors that have been trending, by the built-in factor model.</summary>
internal sealed class FactorMomentum : IStep
{
    private readonly int days;
    private readonly int minDays;
    private readonly string[] fields;
    private readonly string name;

    public FactorMomentum(Settings settings)
    {
        days = settings.Count("trading_days", fallback: 252, min: 2, max: 1500);
        minDays = settings.Count("min_days", fallback: 21, min: 2);
        fields = [.. settings.Texts("fields").Select(field => field.ToLowerInvariant())];
        name = settings.Defines("factor_momentum");
        settings.Binding.LooksBack(TradingDays.MonthsToHold(days + FactorModel.ExposureDays));
        settings.Binding.Needs(FactKind.Shares);
        settings.Binding.Needs(FactKind.Securities, "sector");
        foreach (string field in fields)
            settings.Binding.Needs(FactKind.Fields, field);
    }

    /// <summary>
    /// The cumulative return less the mean of its running values, over the daily standard deviation; 0 with too few
    /// days.
    /// </summary>
    public static double Signal(double[] returns, int minDays)
    {
        double deviation = ArrayStatistics.StandardDeviation(returns);
        bool canBeMeasured = returns.Length >= minDays && deviation > ZScore.Noise;
        if (!canBeMeasured)
            return 0;

        double cumulative = 0;
        double sumOfCumulatives = 0;
        foreach (double dailyReturn in returns)
        {
            cumulative += dailyReturn;
            sumOfCumulatives += cumulative;
        }
        double meanCumulative = sumOfCumulatives / returns.Length;
        return (cumulative - meanCumulative) / deviation;
    }

    public void Apply(Worksheet sheet)
    {
        var model = new FactorModel(sheet, fields, days);
        double[] signals = [.. Enumerable.Range(0, model.Factors.Count).Select(factor => SignalOf(factor, model))];
        var values = model.Returns.Count >= minDays ? model.Combine(signals) : [];
        if (values.Count == 0)
        {
            string shortfall = $"{name} needs {minDays} days of factor returns and has {model.Returns.Count}";
            sheet.Notice(NoticeKind.MissingInput, $"{shortfall}, so no candidate has a value.");
        }
        foreach (var candidate in sheet.Remaining)
            sheet.Set(candidate, name, values.TryGetValue(candidate, out double value) ? value : null);
    }

    private double SignalOf(int factor, FactorModel model)
    {
        double[] returns = [.. model.Returns.Select(day => day.Values[factor]).Where(double.IsFinite)];
        return Signal(returns, minDays);
    }
}
