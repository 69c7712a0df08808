using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Reviews;
using IndexLedger.Engine.Rulebooks;
using MathNet.Numerics.Statistics;

namespace IndexLedger.Engine.Scoring;

/// <summary>The change in adjusted price since a month end.</summary>
internal sealed class Momentum : Measure
{
    private readonly int months;
    private readonly int? fallbackMonths;
    private readonly WindowEnd end;
    private readonly bool overVolatility;
    private readonly string? lessRate;

    public Momentum(Settings settings)
    {
        months = settings.Count("months", max: 120);
        fallbackMonths = settings.OptionalCount("fallback_months", max: months);
        end = new(settings);
        overVolatility = settings.Flag("over_volatility");
        lessRate = settings.OptionalText("less_rate");
        Name = settings.Defines("momentum");
        settings.Binding.LooksBack(months + end.Months);
        if (lessRate is not null)
            settings.Binding.Needs(FactKind.Rates, lessRate, required: false);
    }

    public override void Apply(Worksheet sheet)
    {
        if (lessRate is not null && Rate(sheet) is null)
        {
            sheet.Notice(
                NoticeKind.MissingInput,
                $"the rate {lessRate} is missing on {end.Date(sheet):R} and counts as 0. It is the same for all, so it moves no z-score."
            );
        }

        base.Apply(sheet);
    }

    protected override double? Of(Candidate candidate, Worksheet sheet) =>
        Over(months, candidate, sheet) ?? (fallbackMonths is { } fewer ? Over(fewer, candidate, sheet) : null);

    private double? Over(int span, Candidate candidate, Worksheet sheet)
    {
        var (from, through) = (end.MonthEndBefore(sheet, span), end.Date(sheet));
        int first = sheet.Pricing.RecentRow(candidate.Security, from),
            last = sheet.Pricing.RecentRow(candidate.Security, through);
        if (first < 0 || last < first)
            return null;
        double[] closes = sheet.Pricing.AdjustedCloses(candidate.Security, first, last);
        double change = (closes[^1] / closes[0]) - 1 - (Rate(sheet) ?? 0);
        if (!overVolatility)
            return change;
        // A flat price has no volatility, though adjusting it for a split can leave some in the last bits.
        return
            ArrayStatistics.StandardDeviation(DailyReturns.Of(candidate.Security, sheet, from, through).Values)
                is > 1e-12
                    and var volatility
            ? change / volatility
            : null;
    }

    private double? Rate(Worksheet sheet) =>
        lessRate is null ? null : (double?)sheet.Pricing.FindInterestRate(lessRate, end.Date(sheet));
}
