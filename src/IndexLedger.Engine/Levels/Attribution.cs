using IndexLedger.Engine.Determinations;

namespace IndexLedger.Engine.Levels;

/// <summary>One part of a day's move in price return.</summary>
/// <param name="Kind"><c>price</c> for a constituent's own move; otherwise the kind of event.</param>
/// <param name="Weight">At the open.</param>
/// <param name="Return">From the adjusted previous close, in the index currency.</param>
/// <param name="DividendPoints">What it adds to total return beside <paramref name="Points"/>.</param>
public sealed record Contribution(
    string Kind,
    string? Security,
    string Detail,
    decimal Points,
    decimal? Weight = null,
    decimal? Return = null,
    decimal DividendPoints = 0
);

/// <summary>Splits a day's move into parts that add up to it, from its determinations alone.</summary>
public static class Attribution
{
    /// <summary>The morning's events, then constituents by the size of their part, then what followed the close.</summary>
    public static List<Contribution> Of(IndexDay day)
    {
        if (!day.Before.HasStarted())
            return [];
        var (open, close) = (day.AtOpen(), day.AtClose());
        List<Contribution> events =
        [
            .. day
                .Determinations.OfType<ErrorAbsorbed>()
                .Select(absorbed => new Contribution(
                    "correction",
                    null,
                    $"the error of case {string.Join(", ", absorbed.Cases)} is put right",
                    absorbed.Corrected.Levels.PriceReturn - day.Before.Levels.PriceReturn,
                    DividendPoints: absorbed.Points.Gross
                )),
        ];
        if (day.Determinations.OfType<SeriesDerived>().FirstOrDefault() is { } derived)
        {
            return
            [
                .. events,
                new("derived", null, derived.Working, close.Levels.PriceReturn - open.Levels.PriceReturn),
            ];
        }

        decimal value = open.Basket.Value();
        var dividends = (day.Level.Dividends ?? []).ToLookup(
            dividend => dividend.Security,
            dividend => dividend.Points.Gross
        );
        var carried = day.Level.Marks?.Carried ?? [];

        var state = day.Before;
        foreach (
            var determination in day.Determinations.TakeWhile(determination => determination is not LevelPublished)
        )
        {
            if (determination is ActionApplied { Review: null } action)
            {
                events.Add(
                    new(action.Kind, action.Security, action.Description, Precision.Level(action.Gain / state.Divisor))
                );
            }

            state = state.Apply(determination);
        }

        var moves = open
            .Basket.Holdings.Zip(close.Basket.Holdings, (before, after) => (Before: before, After: after))
            .Where(pair => pair.Before.Pending != Pending.Joins)
            .Select(pair =>
            {
                var (before, after) = pair;
                string detail =
                    $"{Words.Number(before.Price)} to {Words.Number(after.Price)}"
                    + (carried.Contains(after.Id) ? " (carried)" : "")
                    + (
                        before.Fx == after.Fx
                            ? ""
                            : $"; {after.Currency} {Words.Number(before.Fx)} to {Words.Number(after.Fx)}"
                    );
                return new Contribution(
                    "price",
                    after.Id,
                    detail,
                    Precision.Level((after.Value() - before.Value()) / close.Divisor),
                    Precision.Level(before.Value() / value),
                    before.Value() == 0 ? null : Precision.Level((after.Value() / before.Value()) - 1),
                    dividends[after.Id].Sum()
                );
            });
        var reviews = day
            .Determinations.OfType<DivisorChanged>()
            .Where(change => change.AfterClose)
            .Select(change => new Contribution("review", null, $"{change.Cause}: the divisor keeps the level", 0));
        return [.. events, .. moves.OrderByDescending(move => Math.Abs(move.Points)), .. reviews];
    }
}
