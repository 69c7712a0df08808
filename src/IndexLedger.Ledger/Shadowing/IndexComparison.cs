using IndexLedger.Engine;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Publishing;
using IndexLedger.Ledger.Queries;

namespace IndexLedger.Ledger.Shadowing;

/// <summary>What a comparison found, and its reports.</summary>
/// <param name="Days">In date order, and never empty.</param>
internal sealed record IndexComparison(
    string Index,
    string Other,
    ReturnKind Return,
    List<GapDay> Days,
    List<Break> Breaks
)
{
    private const int MostDatesListed = 5;

    /// <summary>
    /// Of a comparison of one day whose constituents are known: what the gap of price return is made of.
    /// </summary>
    public List<Cause>? Parts { get; init; }

    /// <inheritdoc cref="BreakFinder.UsualChange"/>
    public double? UsualChange { get; init; }

    public double ToleranceBp { get; init; }

    /// <summary>The days, between the first and the last shared one, that only one side has.</summary>
    public List<LocalDate> OnlyOurs { get; init; } = [];

    /// <inheritdoc cref="OnlyOurs"/>
    public List<LocalDate> OnlyTheirs { get; init; } = [];

    public IReadOnlyList<string> Cautions { get; init; } = [];

    /// <summary>For a year, from the returns between shared days; null where those are too few.</summary>
    public double? TrackingError()
    {
        if (Days.Count <= RelativeRisk.FewestReturns)
            return null;

        double[] ReturnsOf(Func<GapDay, decimal> level) =>
            [.. Days.Zip(Days.Skip(1), (before, day) => (double)((level(day) / level(before)) - 1))];

        double years = Period.DaysBetween(Days[0].Date, Days[^1].Date) / PeriodPerformance.DaysAYear;
        bool isDaily = Days.Count >= RelativeRisk.LeastShareOfDays * (Days.Count + OnlyOurs.Count);
        double returnsAYear = isDaily ? PeriodPerformance.TradingDaysAYear : (Days.Count - 1) / years;
        return RelativeRisk.TrackingError(ReturnsOf(day => day.Ours), ReturnsOf(day => day.Theirs), returnsAYear);
    }

    public Report ReportDays(bool onlyBreaks)
    {
        var breaks = Breaks.ToDictionary(found => found.Date);
        double? trackingError = TrackingError();
        Break? BreakOn(GapDay day) => breaks.GetValueOrDefault(day.Date);
        var shown = Reports.ShownIf(breaks.Count > 0);
        return Report.Of(
            $"{Index} against {Other}, in {Return.InWords()}",
            Days.Where(day => !onlyBreaks || breaks.ContainsKey(day.Date)),
            ("date", Show.Text, day => day.Date),
            ("ours", Show.Level, day => day.Ours),
            ("theirs", Show.Level, day => day.Theirs),
            ("gap_bp", Show.Points, day => day.GapBp),
            ("break", shown, day => BreakOn(day) is { } found ? Words.Name(found.Kind) : null),
            ("break_bp", Show.Hidden, day => BreakOn(day)?.ChangeBp),
            ("looks_like", shown, day => BreakOn(day)?.Text),
            ("ids", Show.Hidden, day =>
                BreakOn(day) is { } found
                    ? string.Join(' ', found.Causes.Select(cause => cause.Id).OfType<string>().Distinct())
                    : null
            ),
            ("tracking_error", Show.Hidden, _ => trackingError)
        ) with
        {
            Notes = [.. Summarise()],
        };
    }

    /// <summary>Of a comparison of one day.</summary>
    public Report ReportCauses()
    {
        var day = Days[0];
        var found = Breaks.FirstOrDefault();
        List<string> notes =
        [
            $"In {Return.InWords()}, ours is {day.Ours:N2} and theirs {day.Theirs:N2}: a gap of "
                + $"{day.GapBp:#,0.00##} bp.",
            found?.Text ?? "The day has no break.",
        ];
        if (Parts is not null)
            notes.Add($"The differences add up to the gap of price return, {Parts.Sum(part => part.Bp):#,0.00##} bp.");
        else if (found is not null)
            notes.Add("Levels alone show only what could account for it. Their constituent file would show what does.");

        return Report.Of(
            $"{Index} against {Other} on {day.Date:R}",
            Parts ?? found?.Causes ?? [],
            ("date", Show.Hidden, _ => day.Date),
            ("kind", Show.Text, cause => cause.Kind),
            ("id", Show.Text, cause => cause.Id),
            ("ours", Show.Hidden, cause => cause.Ours),
            ("theirs", Show.Hidden, cause => cause.Theirs),
            ("gap_bp", Show.Points, cause => cause.Bp),
            ("detail", Show.Text, cause => cause.Text)
        ) with
        {
            Notes = notes,
        };
    }

    public IEnumerable<string> Summarise()
    {
        int agreeing = Days.Count(day => Math.Abs(day.Ratio - 1) <= day.Rounding);
        var widest = Days.MaxBy(day => Math.Abs(day.GapBp)) ?? Days[0];
        string gap = agreeing < Days.Count ? $" The widest gap is {widest.GapBp:#,0.00##} bp, on {widest.Date:R}." : "";
        string tracking = TrackingError() is { } error
            ? $" Tracking error: {error * GapDay.BasisPoints:#,0.00} bp, annualised."
            : "";
        yield return $"{agreeing:N0} of {Words.Count(Days.Count, "day")} agree to their last digit.{gap}{tracking}";

        var kinds = Breaks
            .CountBy(found => found.Kind)
            .Select(kind => $"{Words.Name(kind.Key).Replace("one_day", "one-day").Replace('_', ' ')} {kind.Value:N0}");
        yield return Breaks.Count == 0
            ? "No break."
            : $"{Words.Count(Breaks.Count, "break")}: {string.Join(", ", kinds)}.";

        if (UsualChange is { } usual)
        {
            yield return $"The gap changes on nearly every day, by {usual * GapDay.BasisPoints:0.00##} bp as a "
                + "rule, so the baskets or the "
                + $"prices differ throughout. Only a change above {ToleranceBp:0.00##} bp counts as a break.";
        }

        if (OnlyOurs.Count > 0)
            yield return $"Only {Index} has {Words.Some(OnlyOurs.ConvertAll(Dates.Iso), MostDatesListed)}.";

        if (OnlyTheirs.Count > 0)
            yield return $"Only {Other} has {Words.Some(OnlyTheirs.ConvertAll(Dates.Iso), MostDatesListed)}.";

        foreach (string caution in Cautions)
            yield return caution;
    }
}
