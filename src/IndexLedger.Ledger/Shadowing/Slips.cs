using IndexLedger.Engine;
using IndexLedger.Engine.Determinations;
using IndexLedger.Ledger.Publishing;

namespace IndexLedger.Ledger.Shadowing;

/// <summary>The likely slips of another calculator on one of our days, each with the gap that it would leave.</summary>
/// <param name="next">The day on which the gap is back, if it comes back.</param>
internal sealed class Slips(GapBreak gap, ReturnKind kind, IndexDay day, IndexDay? next)
{
    private static readonly int[] DecimalSlips = [10, 100];

    private readonly Basket open = day.AtOpen().Basket;
    private readonly Basket close = day.AtClose().Basket;

    private double Value => (double)(day.Level.Levels.PriceReturn * day.Level.Divisor);

    public IEnumerable<Cause> Dividends()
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

    public IEnumerable<Cause> Actions()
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

    public IEnumerable<Cause> Closes()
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

    public IEnumerable<Cause> Rates()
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

    /// <param name="error">What the slip would do to their level, as a fraction.</param>
    private static Cause Slip(string cause, string? id, double error, string text) =>
        new(cause, id, ((1 / (1 + error)) - 1) * GapDay.BasisPoints, text);
}
