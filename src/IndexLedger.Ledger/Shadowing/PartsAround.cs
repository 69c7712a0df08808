using IndexLedger.Engine;
using IndexLedger.Ledger.Publishing;

namespace IndexLedger.Ledger.Shadowing;

/// <summary>
/// What the gap of price return is made of on a day and on those around it, which tell better than the gap itself what
/// is new and whether it lasts. A day whose constituents are not known has null.
/// </summary>
internal sealed class PartsAround(
    List<Cause>? twoDaysBefore,
    List<Cause>? before,
    List<Cause> today,
    List<Cause>? after
)
{
    private const int SignatureDigits = 6;
    private const double LeastGapBp = 0.005;

    /// <summary>Those that do more than go on.</summary>
    private readonly List<Cause> fresh =
    [
        .. today.Where(part => part.Kind != Cause.Rounding).ExceptBy((before ?? []).Select(SignatureOf), SignatureOf),
    ];

    /// <returns>Null where the gap only comes back from an error of one day.</returns>
    public Break? Explain(GapBreak gap)
    {
        var gone = (before ?? []).FindAll(part => part.Kind != Cause.Rounding && !Has(today, part));
        var stepsEnded = gone.FindAll(part => Has(twoDaysBefore, part))
            .ConvertAll(part => part with { Bp = -part.Bp, Text = $"until the day before, {part.Text}" });
        var ofEnded =
            stepsEnded.Count == 0 ? null : BreakOf(gap with { Kind = BreakKind.StepEnds, Back = null }, stepsEnded);
        if (fresh.Count == 0)
        {
            var drift = gap with { Kind = BreakKind.Drift };
            return gone.Count > 0 ? ofEnded : Break.Of(drift, ReturnKind.Price, causes: [], areCertain: true);
        }

        var ofFresh = BreakOf(gap with { Kind = KindOfFresh(gap) }, fresh);
        return ofEnded is null ? ofFresh : ofFresh.And(ofEnded);
    }

    /// <summary>For a day on which the gap itself shows no break.</summary>
    public Break? BreakWithNoMove(LocalDate date, bool isFirstDay)
    {
        // The rounding of their level makes one that is always off seem to differ anew each day.
        var differences = fresh.FindAll(part => !(part.Kind is "level" or "divisor" && Has(before, part)));
        if (differences.Count == 0)
            return null;

        double gapBp = today.Sum(part => part.Bp ?? 0);
        var still =
            isFirstDay && Math.Abs(gapBp) > LeastGapBp
                ? new GapBreak(date, BreakKind.NewGap, gapBp / GapDay.BasisPoints, Margin: 0)
                : new GapBreak(date, BreakKind.Constituents, Change: 0, Margin: 0);
        return Break.Of(still, ReturnKind.Price, differences, areCertain: true);
    }

    /// <summary>Its size is that of its causes, since other differences move the gap as well.</summary>
    private static Break BreakOf(GapBreak gap, List<Cause> causes)
    {
        double change = causes.Sum(part => part.Bp ?? 0) / GapDay.BasisPoints;
        return Break.Of(gap with { Change = change }, ReturnKind.Price, causes, areCertain: true);
    }

    /// <summary>Whether a day has a difference in the same thing, of whatever size.</summary>
    private static bool Has(List<Cause>? parts, Cause part) =>
        parts?.Exists(other => (other.Kind, other.Id) == (part.Kind, part.Id)) == true;

    /// <summary>The same for a difference that only goes on.</summary>
    private static (string, string?, bool, decimal?) SignatureOf(Cause part)
    {
        decimal? ratio = part is { Ours: > 0 and var ours, Theirs: { } other }
            ? Precision.Significant(other / ours, SignatureDigits)
            : null;
        return (part.Kind, part.Id, part.Ours is null, ratio);
    }

    private BreakKind KindOfFresh(GapBreak gap)
    {
        if (after is null)
            return gap.Kind;
        if (!fresh.Exists(part => Has(before, part) || Has(after, part)))
            return BreakKind.OneDayError;

        bool staysTheSame = after.Select(SignatureOf).Intersect(fresh.Select(SignatureOf)).Any();
        bool isOfTheLevel = fresh.Exists(part => part.Kind is "level" or "divisor" && Has(after, part));
        return gap.Back is null && (staysTheSame || isOfTheLevel) ? BreakKind.DivisorStep : BreakKind.TemporaryError;
    }
}
