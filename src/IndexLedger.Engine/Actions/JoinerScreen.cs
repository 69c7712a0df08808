using IndexLedger.Engine.Context;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Steps;

namespace IndexLedger.Engine.Actions;

/// <summary>Holds members that enter the universe between reviews to the rules that a review would apply.</summary>
internal static class JoinerScreen
{
    /// <returns>Those that may not join, each with the reason.</returns>
    public static Dictionary<string, string> Refusals(Morning morning, IReadOnlyCollection<string> joinerIds)
    {
        var forcings = new Forcings(morning.Index.Rulings, morning.Market, morning.Date);
        var screened = Screen(morning, joinerIds, forcings);
        Dictionary<string, string> refusals = [];
        foreach (string id in joinerIds)
        {
            var candidate = screened.FirstOrDefault(other => other.Id == id && other.Outcome != Outcome.Selected);
            if ((forcings.WhyOut(morning.Market.CurrentId(id, morning.Date)) ?? candidate?.Reason) is { } reason)
                refusals[id] = reason;
        }
        return refusals;
    }

    /// <summary>All members take part, since a size band or a rank depends on the others.</summary>
    private static List<Candidate> Screen(Morning morning, IReadOnlyCollection<string> joinerIds, Forcings forcings)
    {
        var rules = morning.Rules;
        if (joinerIds.Count == 0 || rules.UniverseScreens.Count + rules.Selection.Count == 0)
            return [];

        var selector = new Selector(morning.Index, rules) { ExemptFromShareCount = joinerIds };
        var lastClose = morning.Previous;
        var members = morning
            .Index.Members(morning.Date)
            .ConvertAll(morning.IdAtPreviousClose)
            .ConvertAll(id => selector.NewCandidate(id, lastClose, morning.Basket.Contains(id)));
        var asIfReviewed = new ReviewDates(Scheduled: lastClose, Reference: lastClose, Implementation: lastClose);
        var sheet = selector.NewSheet(
            asIfReviewed,
            lastClose,
            members,
            memory: morning.Memory,
            factsDate: morning.Date
        );
        foreach (string _ in selector.Run(sheet, forcings))
        {
            if (!sheet.Remaining.Exists(candidate => joinerIds.Contains(candidate.Id)))
                break;
        }
        return members;
    }
}
