using IndexLedger.Engine;
using IndexLedger.Engine.Facts;
using IndexLedger.Files.Input;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;

namespace IndexLedger.Ledger.Importing;

/// <summary>
/// The changes that make one security of two ids: the facts of the one are withdrawn, and recorded for the other.
/// </summary>
internal sealed class SecurityJoin(string id, string keptId, Dictionary<FactKey, KnownFact> known)
{
    private const int MostShown = 5;

    private readonly Dictionary<FactKey, Fact> added = [];
    private readonly List<Correction> corrections = [];
    private readonly List<string> contradictions = [];

    /// <summary>Ticks move no closing level, and stay as they are.</summary>
    public static async Task<SecurityJoin> ReadAsync(string id, string keptId, LedgerView view)
    {
        StreamRange[] streams =
        [
            .. Markets.StreamsOf(FactKind.Securities, FactKind.Prices, FactKind.Actions, FactKind.Shares),
            .. Markets.StreamsOf(FactKind.Members, FactKind.Fields, FactKind.Adjustments, FactKind.Baskets),
            StreamRange.Under(Streams.Dividends),
        ];
        Dictionary<FactKey, KnownFact> known = [];
        await foreach (var recorded in view.Read(new EventQuery(streams, ByStream: true)))
        {
            object data = recorded.Data is PriceBatch batch ? RowsOf(batch, id, keptId) : recorded.Data;
            foreach (var (key, fact) in FactEvents.Changes(data))
            {
                known.Remove(key);
                if (fact is not null && (Concerns(fact, id) || Concerns(fact, keptId)))
                    known[key] = new KnownFact(fact, recorded.Position);
            }
        }

        foreach (
            string each in new[] { id, keptId }.Where(each => !known.Values.Any(entry => Concerns(entry.Fact, each)))
        )
        {
            throw new NotFoundException($"The ledger has no security with the id '{each}'.");
        }
        return new SecurityJoin(id, keptId, known);
    }

    /// <param name="keepsBothThrough">
    /// The last published day, where baskets hold both ids. Until then each gets all the facts, so that a replay can
    /// price
    /// either; after it the one succeeds to the other.
    /// </param>
    public FactChanges Changes(LocalDate? keepsBothThrough)
    {
        RefuseDifferentSecurities();
        foreach (var entry in known.Values.Where(entry => Concerns(entry.Fact, id)))
        {
            bool isPublished = entry.Fact.Date <= keepsBothThrough;
            // Its spells are why it is in those baskets, and the succession carries them on.
            if (isPublished && entry.Fact is MemberAdded or MemberRemoved or SuppliedBasket)
                continue;
            if (
                keepsBothThrough is not null
                && entry.Fact is MemberRemoved removal
                && removal.Added <= keepsBothThrough
            )
            {
                continue;
            }
            bool isRecorded = Give(entry.Fact, from: id, to: keptId);
            if (isRecorded && !isPublished)
                corrections.Add(entry.Withdrawal());
        }

        if (keepsBothThrough is { } lastPublished)
            KeepForReplays(lastPublished);
        Add(new SecurityDetail(Dates.Beginning, id, Identifiers.JoinedInto, keptId));
        if (contradictions.Count > 0)
        {
            throw new RefusalException(
                $"Nothing was recorded: {id} and {keptId} differ in {Words.Count(contradictions.Count, "fact")}. "
                    + "Withdraw or correct those that are wrong.\n  "
                    + $"{string.Join("\n  ", contradictions.Take(MostShown))}"
            );
        }
        return new FactChanges(FactSet.Of(added.Values), corrections, Completions: [], Unchanged: 0);
    }

    private static PriceBatch RowsOf(PriceBatch batch, params string[] ids) =>
        batch.Only([.. ids.Select(each => Array.IndexOf(batch.Ids, each)).Where(row => row >= 0)]);

    private static bool Concerns(Fact fact, string id) =>
        fact is SuppliedBasket basket
            ? basket.Holds(id)
            : fact.Key().Subject == id || (fact as CorporateAction)?.Other == id;

    private void RefuseDifferentSecurities()
    {
        var facts = known.Values.Select(entry => entry.Fact).ToList();
        if (
            facts
                .OfType<CorporateAction>()
                .FirstOrDefault(action => Concerns(action, id) && Concerns(action, keptId)) is
            { } link
        )
        {
            throw new RefusalException(
                $"{id} and {keptId} are two securities by {link.Topic()}. Withdraw it, if they are one."
            );
        }

        List<string> CurrenciesOf(string each) =>
            [
                .. facts
                    .OfType<SecurityDetail>()
                    .Where(detail => detail.Id == each && detail.Name == "currency")
                    .Select(detail => detail.Value),
            ];
        if (
            CurrenciesOf(id) is [var own, ..] ownCurrencies
            && CurrenciesOf(keptId) is [var kept, ..] keptCurrencies
            && !ownCurrencies.Intersect(keptCurrencies).Any()
        )
        {
            throw new RefusalException(
                $"{id} is in {own} and {keptId} in {kept}, so they are two listings, with closes of their own."
            );
        }

        foreach (
            var ending in facts
                .OfType<CorporateAction>()
                .Where(action => action.EndsSecurity() && (action.Id == id || action.Id == keptId))
        )
        {
            if (facts.Exists(fact => fact is Close && fact.Date > ending.Date))
            {
                throw new RefusalException(
                    $"They have closes after {ending.Topic()}. Withdraw it first, if only the ticker changed."
                );
            }
        }
    }

    private void KeepForReplays(LocalDate lastPublished)
    {
        var ofKept = known
            .Values.Select(entry => entry.Fact)
            .Where(fact => fact.Key().Subject == keptId && fact.Date <= lastPublished);
        foreach (var fact in ofKept.Where(fact => fact is Close or CorporateAction or CloseSpan or ShareCount))
        {
            if (!known.ContainsKey(FactIds.Renamed(fact, (each, _) => each == keptId ? id : each).Key()))
                Give(fact, from: keptId, to: id);
        }

        bool hasEnded = added
            .Values.Concat(known.Values.Select(entry => entry.Fact))
            .Any(fact =>
                fact is CorporateAction action
                && action.EndsSecurity()
                && action.Id == id
                && action.Date <= lastPublished
            );
        if (!hasEnded)
            Add(new CorporateAction(lastPublished.PlusDays(1), id, ActionType.Successor, Ratio: 1, Other: keptId));
    }

    /// <returns>Whether the fact as it was can go.</returns>
    private bool Give(Fact fact, string from, string to)
    {
        var renamed = FactIds.Renamed(fact, (each, _) => each == from ? to : each);
        if (fact is SuppliedBasket basket && basket.Holds(to))
        {
            contradictions.Add($"{basket.Topic()} holds both");
            return false;
        }

        if (!known.TryGetValue(renamed.Key(), out var existing))
        {
            Add(renamed);
            return true;
        }

        // Another security's action that only names it keeps its key.
        bool isItself = existing.Fact == fact;
        var completed = renamed.CompletedBy(existing.Fact);
        bool agrees = isItself || completed == existing.Fact.CompletedBy(renamed);
        if (agrees && completed != existing.Fact)
            corrections.Add(new Correction(existing.Fact, completed, Replaces: existing.Position));
        // The kept id's name or sector stands. The other's ticker stays where it is, and still finds the security.
        if (!agrees && fact is not SecurityDetail)
        {
            contradictions.Add(
                $"{fact.Topic()} is {fact.Statement()}, and {existing.Fact.Topic()} is {existing.Fact.Statement()}"
            );
        }
        return agrees && !isItself;
    }

    private void Add(Fact fact) => added[fact.Key()] = fact;
}
