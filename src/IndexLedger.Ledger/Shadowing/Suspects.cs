using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Levels;
using IndexLedger.Ledger.Publishing;
using MathNet.Numerics.Statistics;

namespace IndexLedger.Ledger.Shadowing;

/// <summary>
/// Finds what could account for a break where only levels are known. It tries each likely slip on our own day, and
/// keeps those that would leave a gap of that size.
/// </summary>
/// <param name="next">The day on which the gap is back, if it comes back.</param>
internal sealed class Suspects(GapBreak gap, ReturnKind kind, IndexDay day, IndexDay? next)
{
    private const int MostNamed = 3;

    // How closely, as a part of the break, a slip must fit: one whose size is known, and one whose size is about known.
    private const double ExactFit = 0.002;
    private const double LooseFit = 0.05;

    // A break of a few roundings fits too many closes by chance.
    private const double LeastMarginsForACloseToShow = 4;
    private const double LeastMarginsBeyondChance = 200;

    // A close that jumps this far from the market, and falls back, is likely wrong.
    private const double LeastSpike = 0.03;
    private const double SpikeFit = 0.25;

    /// <summary>The best first. Where none fits, what happened that day, with no size.</summary>
    /// <param name="isOfDividends">True where price return is known to have no such break.</param>
    public List<Cause> Find(bool isOfDividends)
    {
        if (day.Level.Marks is null || !day.Before.HasStarted())
            return [];

        var likely = new Slips(gap, kind, day, next);
        List<Cause> slips = [.. likely.Dividends(), .. isOfDividends ? [] : likely.Actions()];
        var exact = Fitting(slips, ExactFit);
        if (exact.Count > 0)
            return [.. exact.Take(MostNamed)];

        bool mayBeAClose =
            !isOfDividends
            && gap.Kind != BreakKind.Drift
            && Math.Abs(gap.Change) > LeastMarginsForACloseToShow * gap.Margin;
        var closes = mayBeAClose ? Fitting([.. likely.Closes(), .. likely.Rates()], fit: 0) : [];
        bool isTooLargeForChance = Math.Abs(gap.Change) > LeastMarginsBeyondChance * gap.Margin;
        if (closes.Count > 0 && (closes.Count <= MostNamed || isTooLargeForChance))
            return [.. closes.Take(MostNamed)];

        List<Cause> loose = [.. Fitting(slips, LooseFit), .. mayBeAClose ? Spikes() : []];
        return [.. (loose.Count > 0 ? loose : Events(isOfDividends)).Take(MostNamed)];
    }

    private List<Cause> Fitting(List<Cause> slips, double fit)
    {
        double Miss(Cause slip) => Math.Abs(((slip.Bp ?? 0) / GapDay.BasisPoints) - gap.Change);
        return [.. slips.Where(slip => Miss(slip) <= gap.Margin + (fit * Math.Abs(gap.Change))).OrderBy(Miss)];
    }

    /// <summary>Our own closes that leave the market by about the break, and come back.</summary>
    private IEnumerable<Cause> Spikes()
    {
        if (gap.Kind != BreakKind.OneDayError || next is null)
            yield break;

        var today = OwnMoves(day);
        var after = OwnMoves(next);
        foreach (var (id, (move, part)) in today.Where(each => Math.Abs(each.Value.Move) > LeastSpike))
        {
            bool Fits(double size) => Math.Abs(size - gap.Change) <= SpikeFit * Math.Abs(gap.Change);
            if (Fits(part) && after.TryGetValue(id, out var back) && Fits(-back.Part))
            {
                yield return new Cause(
                    "price",
                    id,
                    part * GapDay.BasisPoints,
                    $"our close of {id} moves {move:+0.0%;-0.0%} against the others, and comes back"
                );
            }
        }
    }

    /// <returns>Each holding's return over the median one's, and what that adds to the level.</returns>
    private static Dictionary<string, (double Move, double Part)> OwnMoves(IndexDay of)
    {
        var moves = Attribution.Of(of).FindAll(part => part is { Security: not null, Return: not null });
        double median = moves.Select(part => (double)(part.Return ?? 0)).Median();
        return moves.ToDictionary(
            part => part.Security ?? "",
            part =>
                (
                    (double)(part.Return ?? 0) - median,
                    ((double)(part.Return ?? 0) - median) * (double)(part.Weight ?? 0)
                )
        );
    }

    private IEnumerable<Cause> Events(bool isOfDividends)
    {
        if (day.Determinations.OfType<ErrorAbsorbed>().FirstOrDefault() is { } absorbed)
        {
            yield return new Cause(
                "correction",
                Id: null,
                Bp: null,
                $"ours puts right {ErrorAbsorbed.NameOf(absorbed.Cases)}"
            );
        }

        if (!isOfDividends)
        {
            foreach (var action in day.Determinations.OfType<ActionApplied>().Where(action => action.Review is null))
            {
                yield return new Cause(
                    "action",
                    action.Security,
                    Bp: null,
                    $"they treat this otherwise: {action.Description}"
                );
            }

            foreach (string id in day.Level.Marks?.Carried ?? [])
                yield return new Cause("price", id, Bp: null, $"ours has no close of {id}, and carries the last");
        }

        foreach (
            var dividend in kind == ReturnKind.Price
                ? []
                : (day.Level.Dividends ?? []).OrderByDescending(each => each.Points.Gross).ToArray()
        )
        {
            yield return new Cause(
                Cause.Dividend,
                dividend.Security,
                Bp: null,
                $"they have another amount for the dividend of {dividend.Security}"
            );
        }
    }
}
