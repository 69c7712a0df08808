using IndexLedger.Engine.Reviews;
using IndexLedger.Engine.Rulebooks;

namespace IndexLedger.Engine.Scoring;

/// <summary>
/// The mean daily return, with older days weighing less, as a z-score about the cap-weighted mean of all the universe's priced members.
/// </summary>
internal sealed class RelativeStrength : IStep
{
    private readonly int fromDays;
    private readonly int throughDays;
    private readonly double halfLife;
    private readonly string meanWeight;
    private readonly string name;

    public RelativeStrength(Settings settings)
    {
        fromDays = settings.Count("from_days_before", max: 2000);
        throughDays = settings.Count("through_days_before", 0, min: 0, max: fromDays);
        halfLife = settings.Number("half_life_days", min: 1);
        meanWeight = settings.Value("mean_weighted_by", "total_cap");
        name = settings.Defines("relative_strength");
        settings.Binding.LooksBack(TradingDays.Months(fromDays));
    }

    public void Apply(Worksheet sheet)
    {
        var window = sheet.LastTradingDays(fromDays);
        int last = fromDays - throughDays;
        double[] decay = [.. Enumerable.Range(0, last + 1).Select(number => Math.Pow(0.5, (last - number) / halfLife))];

        Dictionary<Candidate, double> means = [];
        foreach (var candidate in sheet.Priced)
        {
            var returns = DailyReturns.Of(candidate.Security, sheet, window.First.PlusDays(-1), window.Dates[last]);
            double sum = 0,
                total = 0;
            for (int at = 0; at < returns.Values.Length; at++)
            {
                double weight = decay[window.NumberOf(candidate.Security.Prices.DayAt(returns.FirstRow + at))];
                (sum, total) = (sum + (weight * returns.Values[at]), total + weight);
            }
            if (total > 0)
                means[candidate] = sum / total;
        }

        double centre =
            means.Sum(mean => mean.Value * sheet.Needed(mean.Key, meanWeight))
            / means.Sum(mean => sheet.Needed(mean.Key, meanWeight));
        var standardise = ZScore.Standardiser([.. means.Values], centre);
        foreach (var candidate in sheet.Remaining)
            sheet.Set(candidate, name, means.TryGetValue(candidate, out double mean) ? standardise(mean) : null);
    }
}
