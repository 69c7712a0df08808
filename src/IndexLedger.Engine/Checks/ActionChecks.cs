using IndexLedger.Engine.Facts;

namespace IndexLedger.Engine.Checks;

/// <summary>Finds one security's actions that would count twice: sent twice, or already in its closes.</summary>
internal static class ActionChecks
{
    private const int NearDays = 5;

    /// <param name="actions">In date order.</param>
    public static void Run(CorporateAction[] actions, IEnumerable<CloseSpan> spans, FindingList findings)
    {
        for (int at = 1; at < actions.Length; at++)
        {
            var near = actions[at].Date.PlusDays(-NearDays);
            for (int earlier = at - 1; earlier >= 0 && actions[earlier].Date >= near; earlier--)
            {
                if (Repeat(actions[earlier], actions[at]) is { } finding)
                    findings.Add(finding);
            }
        }
        foreach (var span in spans.Where(span => span.Terms != CloseTerms.Traded))
        {
            // A later download of the same history makes a longer span, which speaks for both.
            if (spans.Any(other => other != span && other.Date <= span.Date && span.Through <= other.Through))
                continue;
            string closes = $"The closes of {span.Id} from {span.Date:R} through {span.Through:R}";
            if (span.IsAdjusted())
            {
                Report(
                    $"{closes} are {span.Statement()}, so "
                        + (
                            span.Terms == CloseTerms.Adjusted
                                ? "its actions of those days are not applied, and its price return includes dividends."
                                : "its splits of those days are not applied."
                        )
                );
            }
            else if (actions.Any(action => span.Straddles(action.Date) && !action.EndsSecurity()))
            {
                Report(
                    $"{closes} are taken as traded, and its actions are applied to them. Confirm or correct that: import their file with --closes."
                );
            }

            void Report(string text) =>
                findings.Add(new(span.Date, span.Id, FindingKind.Adjusted, text) { Through = span.Through });
        }
    }

    private static Finding? Repeat(CorporateAction first, CorporateAction second)
    {
        bool isAlike =
            first.Type == second.Type
            || (first.Amount is not null && !first.EndsSecurity() && !second.EndsSecurity())
            || first.SplitRatio() is not null;
        bool hasSameTerms =
            (first.Amount, first.SplitRatio() ?? first.Ratio, first.Other)
            == (second.Amount, second.SplitRatio() ?? second.Ratio, second.Other);
        if (
            (first.Date, first.Type, first.Other) == (second.Date, second.Type, second.Other)
            && (first.ActionId is null || second.ActionId is null)
        )
        {
            return new(
                first.Date,
                first.Id,
                FindingKind.RepeatedAction,
                $"{first.Id} has a {first.TypeInWords()} on {first.Date:R} both with the action_id {first.ActionId ?? second.ActionId} and without one, "
                    + "and both would be applied. Withdraw one, or give each its own action_id."
            )
            {
                Refuses = hasSameTerms,
            };
        }
        return !isAlike || !hasSameTerms
            ? null
            : new(
                first.Date,
                first.Id,
                FindingKind.RepeatedAction,
                $"{first.Id} has a {first.TypeInWords()} on {first.Date:R} and a {second.TypeInWords()} on {second.Date:R} on the same terms ({second.Statement()}). If they are one action, withdraw the other."
            )
            {
                Through = second.Date,
            };
    }
}
