using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Market;
using IndexLedger.Engine.Steps;
using MathNet.Numerics.Statistics;

namespace IndexLedger.Engine.Scoring;

/// <summary>
/// The mean or median of close × volume, in the index currency at the reference date's rate. Once a security is listed,
/// an open day with no close counts as 0.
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

    public override void Apply(Worksheet sheet)
    {
        var openDays = new OpenDays(sheet, DayBeforeWindow(sheet));
        foreach (var candidate in sheet.Remaining)
            sheet.Set(candidate, Name, Of(candidate, sheet, openDays));
    }

    protected override double? Of(Candidate candidate, Worksheet sheet) =>
        Of(candidate, sheet, new OpenDays(sheet, DayBeforeWindow(sheet)));

    private static int DaysWithoutAClose(PriceSeries prices, int[] openDays, Worksheet sheet)
    {
        int listedOn = prices.DayAt(prices.Rows(sheet.HistoryStart, sheet.Date).Start);
        int row = prices.LastThrough(openDays.FirstOrDefault() - 1) + 1;
        int missed = 0;
        foreach (int day in openDays)
        {
            while (row < prices.Count && prices.DayAt(row) < day)
                row++;
            bool hasClose = row < prices.Count && prices.DayAt(row) == day;
            if (day > listedOn && !hasClose)
                missed++;
        }
        return missed;
    }

    private LocalDate DayBeforeWindow(Worksheet sheet) => sheet.Date.PlusMonths(-months);

    private double? Of(Candidate candidate, Worksheet sheet, OpenDays openDays)
    {
        var prices = candidate.Security.Prices;
        var (start, end) = prices.Rows(DayBeforeWindow(sheet), sheet.Date);
        List<double> dailyValues = new(end - start);
        for (int row = start; row < end; row++)
        {
            var volume = prices.VolumeAt(row);
            if (!volume.IsMissing)
                dailyValues.Add(prices.CloseAt(row).ToDouble() * volume.ToDouble());
        }
        if (dailyValues.Count == 0)
            return null;

        dailyValues.AddRange(Enumerable.Repeat(0.0, DaysWithoutAClose(prices, openDays.Of(candidate), sheet)));
        double typicalValue = isMedian ? dailyValues.Median() : dailyValues.Average();
        return typicalValue * (double)candidate.Fx;
    }
}
