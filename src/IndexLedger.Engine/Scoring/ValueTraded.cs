using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Steps;
using MathNet.Numerics.Statistics;

namespace IndexLedger.Engine.Scoring;

/// <summary>
/// The mean or median of close × volume over the days with a close, in the index currency at the reference date's rate.
/// </summary>
internal sealed class ValueTraded : Measure
{
    private readonly bool isMedian;
    private readonly int months;

    public ValueTraded(Settings settings)
    {
        isMedian = settings.OneOf("statistic", ["mean", "median"], fallback: "mean") == "median";
        months = settings.Count("months", max: 120);
        Name = settings.Defines(isMedian ? "mdvt" : "advt");
        bool optional = settings.Flag("optional");
        settings.Binding.Needs(FactKind.Prices, "volume", required: !optional);
        settings.Binding.LooksBack(months);
    }

    protected override double? Of(Candidate candidate, Worksheet sheet)
    {
        var prices = candidate.Security.Prices;
        var (start, end) = prices.Rows(sheet.Date.PlusMonths(-months), sheet.Date);
        List<double> dailyValues = new(end - start);
        for (int row = start; row < end; row++)
        {
            var volume = prices.VolumeAt(row);
            if (!volume.IsMissing)
                dailyValues.Add(prices.CloseAt(row).ToDouble() * volume.ToDouble());
        }
        if (dailyValues.Count == 0)
            return null;
        double typicalValue = isMedian ? dailyValues.Median() : dailyValues.Average();
        return typicalValue * (double)candidate.Fx;
    }
}
