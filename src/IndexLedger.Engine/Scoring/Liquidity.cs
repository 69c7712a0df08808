using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Reviews;
using IndexLedger.Engine.Rulebooks;
using MathNet.Numerics.Statistics;

namespace IndexLedger.Engine.Scoring;

/// <summary>The mean or median of close × volume over the days with a close, in the index currency at the reference date's rate.</summary>
internal sealed class ValueTraded : Measure
{
    private readonly bool median;
    private readonly int months;

    public ValueTraded(Settings settings)
    {
        median = settings.OneOf("statistic", ["mean", "median"], "mean") == "median";
        months = settings.Count("months", max: 120);
        Name = settings.Defines(median ? "mdvt" : "advt");
        settings.Binding.Needs(FactKind.Prices, "volume", required: !settings.Flag("optional"));
        settings.Binding.LooksBack(months);
    }

    protected override double? Of(Candidate candidate, Worksheet sheet)
    {
        var prices = candidate.Security.Prices;
        var (start, end) = prices.Rows(sheet.Date.PlusMonths(-months), sheet.Date);
        List<double> traded = new(end - start);
        for (int row = start; row < end; row++)
        {
            if (!prices.VolumeAt(row).IsMissing)
                traded.Add(prices.CloseAt(row).ToDouble() * prices.VolumeAt(row).ToDouble());
        }
        return traded.Count == 0 ? null : (median ? traded.Median() : traded.Average()) * (double)candidate.Fx;
    }
}

/// <summary>The number of days with a trade, or with a close, in a window.</summary>
internal sealed class DaysTraded : Measure
{
    private readonly int? months;
    private readonly int? calendarDays;
    private readonly WindowEnd end;
    private readonly bool needsVolume;
    private readonly bool asShareOfMost;

    public DaysTraded(Settings settings)
    {
        months = settings.OptionalCount("months", max: 120);
        calendarDays = settings.OptionalCount("calendar_days", max: 366);
        if (months is null == calendarDays is null)
            settings.Problem("months", "days_traded takes either months or calendar_days.");
        end = new(settings);
        needsVolume = settings.OneOf("counts", ["trades", "closes"], "trades") == "trades";
        asShareOfMost = settings.Flag("as_share_of_most");
        Name = settings.Defines("days_traded");
        settings.Binding.LooksBack((months ?? 12) + end.Months);
    }

    public override void Apply(Worksheet sheet)
    {
        double most = asShareOfMost ? Math.Max(1, sheet.Priced.Max(candidate => Of(candidate, sheet)) ?? 1) : 1;
        foreach (var candidate in sheet.Remaining)
            sheet.Set(candidate, Name, Of(candidate, sheet) / most);
    }

    protected override double? Of(Candidate candidate, Worksheet sheet)
    {
        var through = end.Date(sheet);
        var after =
            months is not { } span ? through.PlusDays(-calendarDays ?? 0)
            : end.IsMonthEnd ? end.MonthEndBefore(sheet, span)
            : through.PlusMonths(-span);
        var prices = candidate.Security.Prices;
        var (start, stop) = prices.Rows(after, through);
        int days = 0;
        for (int row = start; row < stop; row++)
        {
            // With no volume on record, a close is taken for a trade.
            if (!needsVolume || prices.VolumeAt(row).ToDouble() != 0)
                days++;
        }
        return days;
    }
}

/// <summary>Whole months since the first close, counted up to a limit.</summary>
internal sealed class MonthsListed : Measure
{
    private readonly int most;

    public MonthsListed(Settings settings)
    {
        most = settings.Count("up_to", 12, max: 120);
        Name = settings.Defines("months_listed");
        settings.Binding.LooksBack(most);
    }

    protected override double? Of(Candidate candidate, Worksheet sheet)
    {
        var prices = candidate.Security.Prices;
        var first = prices.DateAt(prices.Rows(sheet.HistoryStart, sheet.Date).Start);
        int months = most;
        while (months > 0 && first > sheet.Date.PlusMonths(-months))
            months--;
        return months;
    }
}
