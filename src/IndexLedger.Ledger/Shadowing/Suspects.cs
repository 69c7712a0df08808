using IndexLedger.Engine;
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

    private static readonly int[] DecimalSlips = [10, 100];

    private readonly Basket open = day.AtOpen().Basket;
    private readonly Basket close = day.AtClose().Basket;

    private double Value => (double)(day.Level.Levels.PriceReturn * day.Level.Divisor);

    /// <summary>The best first. Where none fits, what happened that day, with no size.</summary>
    /// <param name="isOfDividends">True where price return is known to have no such break.</param>
    public List<Cause> Find(bool isOfDividends)
    {
        if (day.Level.Marks is null || !day.Before.HasStarted())
            return [];

        List<Cause> slips = [.. Dividends(), .. isOfDividends ? [] : Actions()];
        var exact = Fitting(slips, ExactFit);
        if (exact.Count > 0)
            return [.. exact.Take(MostNamed)];

        bool mayBeAClose =
            !isOfDividends
            && gap.Kind != BreakKind.Drift
            && Math.Abs(gap.Change) > LeastMarginsForACloseToShow * gap.Margin;
        var closes = mayBeAClose ? Fitting([.. Closes(), .. Rates()], fit: 0) : [];
        bool isTooLargeForChance = Math.Abs(gap.Change) > LeastMarginsBeyondChance * gap.Margin;
        if (closes.Count > 0 && (closes.Count <= MostNamed || isTooLargeForChance))
            return [.. closes.Take(MostNamed)];

        List<Cause> loose = [.. Fitting(slips, LooseFit), .. mayBeAClose ? Spikes() : []];
        return [.. (loose.Count > 0 ? loose : Events(isOfDividends)).Take(MostNamed)];
    }

    /// <param name="error">What the slip would do to their level, as a fraction.</param>
    private static Cause Slip(string cause, string? id, double error, string text) =>
        new(cause, id, ((1 / (1 + error)) - 1) * GapDay.BasisPoints, text);

    private List<Cause> Fitting(List<Cause> slips, double fit)
    {
        double Miss(Cause slip) => Math.Abs(((slip.Bp ?? 0) / GapDay.BasisPoints) - gap.Change);
        return [.. slips.Where(slip => Miss(slip) <= gap.Margin + (fit * Math.Abs(gap.Change))).OrderBy(Miss)];
    }

    private IEnumerable<Cause> Dividends()
    {
        var paid = day.Level.Dividends ?? [];
        double level = (double)day.Level.Levels.PriceReturn;
        double PointsOf(DividendPaid dividend) =>
            (double)(kind == ReturnKind.Net ? dividend.Points.Net : dividend.Points.Gross);
        double withDividends = kind == ReturnKind.Price ? level : level + paid.Sum(PointsOf);

        List<DividendPaid[]> groups = [.. paid.Select(dividend => new[] { dividend })];
        if (paid.Length > 1)
            groups.Add(paid);

        foreach (var group in groups)
        {
            string? id = group is [var only] ? only.Security : null;
            string named = id is null ? $"all {group.Length} dividends of the day" : $"the dividend of {id}";
            double part = group.Sum(PointsOf) / withDividends;
            if (kind == ReturnKind.Price)
            {
                yield return Slip(
                    Cause.Dividend,
                    id,
                    part,
                    $"theirs reinvests {named}, as a total return or a special dividend would"
                );
                continue;
            }

            double tax = (double)group.Sum(dividend => dividend.Points.Gross - dividend.Points.Net) / withDividends;
            yield return Slip(Cause.Dividend, id, -part, $"theirs lacks {named}");
            yield return Slip(Cause.Dividend, id, part, $"theirs counts {named} twice");
            if (tax > 0)
            {
                yield return kind == ReturnKind.Net
                    ? Slip(Cause.Dividend, id, tax, $"theirs withholds no tax on {named}")
                    : Slip(Cause.Dividend, id, -tax, $"theirs withholds tax on {named}");
            }
        }

        foreach (var later in kind == ReturnKind.Price ? [] : next?.Level.Dividends ?? [])
        {
            yield return Slip(
                Cause.Dividend,
                later.Security,
                PointsOf(later) / level,
                $"theirs already has the dividend of {later.Security}, which goes ex on {gap.Back:R}"
            );
        }
    }

    private IEnumerable<Cause> Actions()
    {
        foreach (var change in day.Determinations.OfType<DivisorChanged>().Where(change => !change.AfterClose))
        {
            double ratio = (double)(change.After / change.Before);
            yield return Slip(
                "divisor",
                change.Security,
                ratio - 1,
                $"their divisor is not adjusted for this: {change.Cause}"
            );
            yield return Slip(
                "divisor",
                change.Security,
                (1 / ratio) - 1,
                $"their divisor is adjusted twice for this: {change.Cause}"
            );
        }

        foreach (var action in day.Determinations.OfType<ActionApplied>().Where(action => action.Review is null))
        {
            if (action.Gain != 0)
            {
                yield return Slip(
                    "action",
                    action.Security,
                    -(double)action.Gain / Value,
                    $"theirs has the last close, and not this: {action.Description}"
                );
            }

            if (
                day.Before.Basket.Find(action.Security) is not { } before
                || close.Find(action.Security) is not { } after
            )
            {
                continue;
            }

            double atOldShares = (double)((after with { Shares = before.Shares }).Value() - after.Value());
            if (atOldShares != 0 && action.Flow == 0)
            {
                yield return Slip(
                    "action",
                    action.Security,
                    atOldShares / Value,
                    $"theirs lacks this: {action.Description}"
                );
            }
        }
    }

    private IEnumerable<Cause> Closes()
    {
        foreach (var (before, after) in open.Holdings.Zip(close.Holdings).Where(pair => pair.Second.Value() > 0))
        {
            string id = after.Id;
            double weight = (double)after.Value() / Value;
            if (gap.Kind != BreakKind.DivisorStep && before.Price != after.Price)
            {
                yield return Slip(
                    "price",
                    id,
                    weight * ((double)(before.Price / after.Price) - 1),
                    $"theirs has the last close of {id}, {Words.Number(before.Price)}, for {Words.Number(after.Price)}"
                );
            }

            if (weight < 1)
                yield return Slip("member", id, -weight, $"theirs leaves out {id}");

            foreach (int slip in DecimalSlips)
            {
                yield return Slip("price", id, weight * (slip - 1), $"their close of {id} is {slip} times ours");
                yield return Slip(
                    "price",
                    id,
                    weight * ((1.0 / slip) - 1),
                    $"our close of {id} is {slip} times theirs"
                );
            }
        }
    }

    private IEnumerable<Cause> Rates()
    {
        var moved = open.Holdings.Zip(close.Holdings).Where(pair => pair.First.Fx != pair.Second.Fx);
        foreach (var holdings in moved.GroupBy(pair => pair.Second.Currency))
        {
            decimal atOldRate = holdings.Sum(pair =>
                (pair.Second with { Fx = pair.First.Fx }).Value() - pair.Second.Value()
            );
            yield return Slip(
                "rate",
                holdings.Key,
                (double)atOldRate / Value,
                $"theirs has the {holdings.Key} rate of the day before"
            );
        }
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
