using IndexLedger.Engine;
using MathNet.Numerics.Statistics;

namespace IndexLedger.Ledger.Shadowing;

/// <summary>What a break looks like.</summary>
internal enum BreakKind
{
    /// <summary>The gap is back the day after.</summary>
    OneDayError,

    /// <summary>The gap is back within days.</summary>
    TemporaryError,

    /// <summary>One side reinvested a dividend, or an amount, that the other did not.</summary>
    Dividend,

    /// <summary>The gap stays.</summary>
    DivisorStep,

    /// <summary>The gap goes on changing, as that of two different baskets does.</summary>
    Drift,

    /// <summary>The gap stands still, but the constituents differ.</summary>
    Constituents,

    /// <summary>A difference of constituents or divisor that had stood is gone.</summary>
    StepEnds,

    /// <summary>On the last day, when nothing yet shows whether it lasts.</summary>
    NewGap,
}

/// <summary>A day on which the gap changes.</summary>
/// <param name="Change">From the gap that stood, as a fraction.</param>
/// <param name="Margin">How much of that may be rounding, or the usual noise.</param>
internal sealed record GapBreak(LocalDate Date, BreakKind Kind, double Change, double Margin)
{
    /// <summary>The first day on which the gap is back.</summary>
    public LocalDate? Back { get; init; }
}

/// <summary>Finds the days on which a gap changes, and tells their kind by what the gap does next.</summary>
internal sealed class BreakFinder
{
    private const int LongestTemporary = 10;

    // So many different gaps in a row are one cause that moves with prices, and not a run of slips.
    private const int FewestForOneCause = 4;

    private const double LeastRoundingsToTellGapsApart = 20;

    // Where the gap changes on nearly every day, only a change of many usual ones is a break.
    private const double NoisyShareOfDays = 0.8;
    private const int FewestToTellNoise = 10;
    private const double UsualChangesInABreak = 8;

    private readonly IReadOnlyList<GapDay> days;
    private readonly double tolerance;

    /// <param name="toleranceBp">Null leaves it to the rounding and the noise of the levels.</param>
    public BreakFinder(IReadOnlyList<GapDay> days, decimal? toleranceBp)
    {
        this.days = days;
        UsualChange = toleranceBp is null ? FindUsualChange() : null;
        tolerance = (UsualChangesInABreak * UsualChange) ?? ((double)(toleranceBp ?? 0) / GapDay.BasisPoints);
    }

    /// <summary>The median size of a day's change; null unless the gap changes on nearly every day.</summary>
    public double? UsualChange { get; }

    public double ToleranceBp => tolerance * GapDay.BasisPoints;

    public List<GapBreak> Find()
    {
        List<GapBreak> breaks = [];

        // Until they part, the two are held to no gap at all, so that no rounding of an earlier day hides a cent.
        var noGap = new GapDay(Dates.Beginning, Ours: 1, Theirs: 1, Rounding: 0);
        var standing = noGap;
        for (int place = 0; place < days.Count; place++)
        {
            var day = days[place];
            if (Agree(day, standing))
            {
                if (standing != noGap || UsualChange is not null)
                    standing = day;
            }
            else if (FindReturn(place, standing) is { } back)
            {
                breaks.AddRange(Excursion(place, back, standing));
                place = back - 1;
            }
            else
            {
                // A gap on the first day is another base, and no change.
                if (place > 0)
                    breaks.Add(BreakOn(day, KindOfLasting(place, breaks.LastOrDefault()), standing));

                standing = day;
            }
        }

        return breaks;
    }

    private bool Agree(GapDay day, GapDay other) => Math.Abs(day.ChangeSince(other)) <= MarginOf(day, other);

    private double MarginOf(GapDay day, GapDay other) => day.Rounding + other.Rounding + tolerance;

    private GapBreak BreakOn(GapDay day, BreakKind kind, GapDay standing) =>
        new(day.Date, kind, day.ChangeSince(standing), MarginOf(day, standing));

    private int? FindReturn(int place, GapDay standing)
    {
        // A gap that wanders comes back to anywhere, sooner or later.
        int last = Math.Min(days.Count - 1, place + (UsualChange is null ? LongestTemporary : 1));
        for (int later = place + 1; later <= last; later++)
        {
            bool isMostlyUndone =
                Math.Abs(days[later].ChangeSince(standing)) < Math.Abs(days[place].ChangeSince(standing)) / 2;
            if (Agree(days[later], standing) && (tolerance == 0 || isMostlyUndone))
                return later;
        }

        return null;
    }

    /// <summary>The breaks of the days from <paramref name="first"/> until the gap is back.</summary>
    private IEnumerable<GapBreak> Excursion(int first, int back, GapDay standing)
    {
        // Two gaps of a few roundings are alike by chance, and no sign of one cause.
        bool IsWide(int place) =>
            Math.Abs(days[place].ChangeSince(standing)) > LeastRoundingsToTellGapsApart * days[place].Rounding;
        bool GoesOn(int place) => IsWide(place) && Agree(days[place], days[place - 1]);

        var starts = Enumerable.Range(first, back - first).Where(place => place == first || !GoesOn(place)).ToList();
        bool isOneCause = starts.Count(IsWide) >= FewestForOneCause;
        foreach (int place in starts)
        {
            bool lastsOneDay = place + 1 == back || starts.Contains(place + 1);
            var found =
                isOneCause && place > first
                    ? BreakOn(days[place], BreakKind.Drift, days[place - 1])
                    : BreakOn(
                        days[place],
                        lastsOneDay && !isOneCause ? BreakKind.OneDayError : BreakKind.TemporaryError,
                        standing
                    );
            yield return found with
            {
                Back = days[back].Date,
            };
        }
    }

    private BreakKind KindOfLasting(int place, GapBreak? previous)
    {
        bool isLast = place == days.Count - 1;
        bool goesOn = !isLast && !Agree(days[place + 1], days[place]);
        var kindBefore = previous?.Date == days[place - 1].Date ? previous.Kind : (BreakKind?)null;
        if (kindBefore == BreakKind.Drift || (kindBefore == BreakKind.DivisorStep && goesOn))
            return BreakKind.Drift;

        return isLast ? BreakKind.NewGap : BreakKind.DivisorStep;
    }

    private double? FindUsualChange()
    {
        var steps = days.Zip(days.Skip(1), (before, day) => (Day: day, Before: before)).ToList();
        int moving = steps.Count(step =>
            !Agree(step.Day, step.Before) && Math.Abs(step.Day.Ratio - 1) > step.Day.Rounding
        );
        bool isNoisy = steps.Count >= FewestToTellNoise && moving >= NoisyShareOfDays * steps.Count;
        return isNoisy ? steps.Select(step => Math.Abs(step.Day.ChangeSince(step.Before))).Median() : null;
    }
}
