using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Reviews;
using IndexLedger.Engine.Rulebooks;
using MathNet.Numerics.Statistics;

namespace IndexLedger.Engine.Scoring;

/// <summary>A security's exposure to the factors that have been trending, by the built-in factor model.</summary>
internal sealed class FactorMomentum : IStep
{
    private readonly int days;
    private readonly int leastDays;
    private readonly string[] fields;
    private readonly string name;

    public FactorMomentum(Settings settings)
    {
        days = settings.Count("trading_days", 252, min: 2, max: 1500);
        leastDays = settings.Count("min_days", 21, min: 2);
        fields = [.. settings.Texts("fields").Select(field => field.ToLowerInvariant())];
        name = settings.Defines("factor_momentum");
        settings.Binding.LooksBack(TradingDays.Months(days + FactorModel.ExposureDays));
        settings.Binding.Needs(FactKind.Shares);
        settings.Binding.Needs(FactKind.Securities, "sector");
        foreach (string field in fields)
            settings.Binding.Needs(FactKind.Fields, field);
    }

    public void Apply(Worksheet sheet)
    {
        var model = new FactorModel(sheet, fields, days);
        double[] signals =
        [
            .. model.Factors.Select(
                (_, factor) =>
                    Signal([.. model.Returns.Select(day => day.Values[factor]).Where(double.IsFinite)], leastDays)
            ),
        ];
        var values = model.Returns.Count >= leastDays ? model.Combine(signals) : [];
        if (values.Count == 0)
        {
            sheet.Notice(
                NoticeKind.MissingInput,
                $"{name} needs {leastDays} days of factor returns and has {model.Returns.Count}, so no candidate has a value."
            );
        }

        foreach (var candidate in sheet.Remaining)
            sheet.Set(candidate, name, values.TryGetValue(candidate, out double value) ? value : null);
    }

    /// <summary>The cumulative return less the mean of its running values, over the daily standard deviation; 0 with too few days.</summary>
    public static double Signal(double[] returns, int leastDays)
    {
        if (returns.Length < leastDays || ArrayStatistics.StandardDeviation(returns) is not (> 1e-12 and var deviation))
            return 0;
        double cumulative = 0,
            running = 0;
        foreach (double change in returns)
            running += cumulative += change;
        return (cumulative - (running / returns.Length)) / deviation;
    }
}
