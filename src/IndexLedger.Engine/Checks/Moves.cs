using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Market;

namespace IndexLedger.Engine.Checks;

/// <summary>Holds the move from one close to the next against the actions between them.</summary>
internal sealed class Moves(MarketData market, FindingList findings)
{
    /// <summary>The largest move of a day that needs no action to explain it.</summary>
    public const double Ordinary = 0.25;

    private const double NearARatio = 0.1;

    private static readonly (int New, int Old)[] UsualSplits =
    [
        (3, 2),
        (5, 2),
        .. new[] { 2, 3, 4, 5, 6, 7, 8, 10, 12, 15, 20, 25, 30, 40, 50 }.Select(count => (count, 1)),
    ];

    public static string Price(double price) => $"{price:0.####}";

    public void Check(
        Security security,
        (int Day, double Close) before,
        (int Day, double Close) after,
        bool isLongStep,
        ReadOnlySpan<CorporateAction> actions
    )
    {
        if (Expected(security, before.Close, actions) is not var (expected, split))
            return;
        double ratio = after.Close / expected;
        bool lacksJump = SplitEvidence.ShowsJump(expected * split, after.Close, split) == false;
        if (!lacksJump && (isLongStep ? ratio is > 0.55 and < 1.8 : Math.Abs(ratio - 1) <= Ordinary))
            return;

        var (previous, date, id) = (Dates.FromDayNumber(before.Day), Dates.FromDayNumber(after.Day), security.Id);
        if (security.Attribute("currency", previous) != security.Attribute("currency", date))
            return;
        string move = $"from {Price(before.Close)} to {Price(after.Close)}";
        if (lacksJump)
        {
            var exDate = actions.ToArray().First(action => action.SplitRatio() is not null).Date;
            bool isUnstated =
                market.CloseSpans[id].Where(span => span.Straddles(date)).Select(span => span.Terms).Distinct().ToList()
                is [CloseTerms.Unstated];
            findings.Add(
                new(
                    exDate,
                    id,
                    FindingKind.SplitWithoutJump,
                    $"{id} splits {split:0.####} for 1 on {exDate:R}, but its close goes {move}. If the closes are adjusted, "
                        + $"import their file with --closes split-adjusted or --closes adjusted; if the split is wrong, {(isUnstated ? "leave it out; if both are right, give --closes traded" : "withdraw it")}."
                )
                {
                    Through = date,
                    Refuses = isUnstated,
                }
            );
            return;
        }
        if (ratio is > 80 and < 125 or > 1 / 125.0 and < 1 / 80.0)
        {
            findings.Add(
                new(
                    date,
                    id,
                    FindingKind.UnitChange,
                    $"{id} goes {move}, about a hundredfold. Did the unit change, as between pence and pounds?"
                )
            );
        }
        else
        {
            findings.Add(
                new(
                    date,
                    id,
                    FindingKind.Jump,
                    $"{id} moves {ratio - 1:+0.0%;-0.0%}, {move}, {(actions.IsEmpty ? "with no action" : "after allowing for its actions")}.{Suggestion(ratio)}"
                )
            );
        }
    }

    /// <summary>Dividends that go ex after the last close can already be held against it.</summary>
    public void CheckAhead(Security security, LocalDate closed, double close, ReadOnlySpan<CorporateAction> actions)
    {
        int soon = 0;
        while (soon < actions.Length && actions[soon].Date <= closed.PlusDays(DataChecks.ContextDays))
            soon++;
        Expected(security, close, actions[..soon]);
    }

    /// <summary>The price that the actions leave, and their splits as one ratio. Null where that takes another security's price or a rate.</summary>
    private (double Price, double Split)? Expected(
        Security security,
        double price,
        ReadOnlySpan<CorporateAction> actions
    )
    {
        double split = 1;
        foreach (var action in actions)
        {
            double ratio = (double)(action.SplitRatio() ?? action.Ratio ?? 0),
                amount = (double)(action.Amount ?? 0),
                cost = (double)(action.Price ?? 0);
            bool isForeign =
                action.Currency is not null
                && action.Currency != (security.Attribute("currency", action.Date) ?? action.Currency);
            switch (action.Type)
            {
                case ActionType.Split or ActionType.StockDividend:
                    (price, split) = (price / ratio, split * ratio);
                    break;
                case ActionType.Dividend when isForeign:
                    break;
                case ActionType.Dividend or ActionType.SpecialDividend when !isForeign && amount >= price:
                    findings.Add(
                        new(
                            action.Date,
                            security.Id,
                            FindingKind.DividendAbovePrice,
                            $"The {action.TypeInWords()} of {security.Id}, {Price(amount)}, is no less than its previous close of {Price(price)}. Is it in cents, or in another currency?"
                        )
                    );
                    return null;
                case ActionType.Dividend or ActionType.SpecialDividend when !isForeign:
                    price -= amount;
                    break;
                case ActionType.Rights when !isForeign:
                    price = Math.Min(price, (price + (ratio * cost)) / (1 + ratio));
                    break;
                default:
                    return null;
            }
        }
        return (price, split);
    }

    private static string Suggestion(double ratio)
    {
        double size = Math.Max(ratio, 1 / ratio);
        var (more, fewer) = UsualSplits.MinBy(Distance);
        if (Distance((more, fewer)) > Math.Min(NearARatio, Math.Log(size) / 6))
            return "";
        return ratio < 1
            ? $" A {more}-for-{fewer} split (ratio {(double)more / fewer}) would explain it."
            : $" A {fewer}-for-{more} reverse split (ratio {(double)fewer / more:0.######}) would explain it.";

        double Distance((int New, int Old) split) => Math.Abs(Math.Log(size * split.Old / split.New));
    }
}

/// <summary>What the closes around a split say of whether they are adjusted for it.</summary>
public static class SplitEvidence
{
    /// <summary>Null where the split is too small to stand out from a day's trading, or the move fits neither reading.</summary>
    public static bool? ShowsJump(double before, double after, double ratio)
    {
        double size = Math.Abs(Math.Log(ratio)),
            move = Math.Log(after / before);
        if (size < 0.18)
            return null;
        return Math.Abs(move + Math.Log(ratio)) < size / 3 ? true
            : Math.Abs(move) < size / 3 ? false
            : null;
    }
}
