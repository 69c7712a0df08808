using IndexLedger.Engine.Market;
using IndexLedger.Engine.Steps;

namespace IndexLedger.Engine.Scoring;

/// <summary>
/// The mean daily return, with older days weighing less, as a z-score about the cap-weighted mean of all the universe's
/// priced members.
/// </summary>
internal sealed class RelativeStrength : IStep
{
    private readonly int fromDaysBefore;
    private readonly int throughDaysBefore;
    private readonly double halfLifeDays;
    private readonly string meanWeightedBy;
    private readonly string name;

    public RelativeStrength(Settings settings)
    {
        fromDaysBefore = settings.Count("from_days_before", max: 2000);
        throughDaysBefore = settings.Count("through_days_before", fallback: 0, min: 0, max: fromDaysBefore);
        halfLifeDays = settings.Number("half_life_days", min: 1);
        meanWeightedBy = settings.Value("mean_weighted_by", fallback: "total_cap");
        name = settings.Defines("relative_strength");
        settings.Binding.LooksBack(TradingDays.MonthsToHold(fromDaysBefore));
    }

    public void Apply(Worksheet sheet)
    {
        int lastDay = fromDaysBefore - throughDaysBefore;
        double[] dayWeights =
        [
            .. Enumerable.Range(0, lastDay + 1).Select(day => Math.Pow(0.5, (lastDay - day) / halfLifeDays)),
        ];
        Dictionary<Candidate, double> means = [];
        foreach (var candidate in sheet.Priced)
        {
            if (MeanReturn(candidate.Security, sheet, dayWeights) is { } mean)
                means[candidate] = mean;
        }

        double weightedSum = means.Sum(mean => mean.Value * sheet.RequiredNumber(mean.Key, meanWeightedBy));
        double totalWeight = means.Sum(mean => sheet.RequiredNumber(mean.Key, meanWeightedBy));
        var standardise = ZScore.Standardiser([.. means.Values], centre: weightedSum / totalWeight);
        foreach (var candidate in sheet.Remaining)
            sheet.Set(candidate, name, means.TryGetValue(candidate, out double mean) ? standardise(mean) : null);
    }

    private double? MeanReturn(Security security, Worksheet sheet, double[] dayWeights)
    {
        var window = sheet.LastTradingDays(fromDaysBefore);
        var lastDate = window.Dates[dayWeights.Length - 1];
        var returns = DailyReturns.Of(security, sheet, after: window.First.PlusDays(-1), through: lastDate);
        double weightedSum = 0;
        double totalWeight = 0;
        for (int i = 0; i < returns.Values.Length; i++)
        {
            double weight = dayWeights[window.NumberOf(security.Prices.DayAt(returns.FirstRow + i))];
            weightedSum += weight * returns.Values[i];
            totalWeight += weight;
        }
        return totalWeight > 0 ? weightedSum / totalWeight : null;
    }
}
