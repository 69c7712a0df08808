using IndexLedger.Engine;
using IndexLedger.Engine.Facts;
using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Users;

namespace IndexLedger.Ledger.Recalculation;

/// <summary>What lies behind some pending corrections.</summary>
/// <param name="Changes">In words.</param>
/// <param name="RaisedBy">Those who made them.</param>
/// <param name="AreOnlyActions">Whether all that changed are corporate actions.</param>
internal sealed record CauseSummary(List<string> Changes, List<Person> RaisedBy, bool AreOnlyActions)
{
    private const int MostDescribed = 10;

    /// <summary>The securities and currencies whose facts changed.</summary>
    public HashSet<string> Subjects { get; private init; } = [];

    /// <param name="held">The securities whose changes come first.</param>
    public static async Task<CauseSummary> ReadAsync(LedgerView view, PendingCorrections pending, HashSet<string> held)
    {
        var ofFacts = await SummariseFactsAsync(view, pending, held);
        var changes = ofFacts.Changes;
        List<Person> raisedBy = [];
        foreach (var cause in pending.Causes)
        {
            if (!cause.Is<CaseClosed>())
            {
                raisedBy.AddRange(await MakersOfAsync(cause, view));
                continue;
            }
            var parentCases = await CaseRecord.AllAsync(view, Streams.IndexOf(cause.Stamp.Stream));
            var parentCase = parentCases.Single(record => record.Stream == cause.Stamp.Stream);
            raisedBy.AddRange(parentCase.Raisers);
            changes.Add($"{parentCase.Index} was restated under case {parentCase.Number}");
        }

        bool areOnlyImports = pending.Causes.TrueForAll(cause => cause.Is<ImportRecorded>());
        return new CauseSummary(changes, raisedBy, ofFacts.AreOnlyActions && areOnlyImports)
        {
            Subjects = ofFacts.Subjects,
        };
    }

    /// <summary>A member who withdraws a wrong correction has raised nothing: whoever made it has.</summary>
    private static async Task<IReadOnlyList<Person>> MakersOfAsync(RecordedEvent import, LedgerView view)
    {
        var recorded = (ImportRecorded)import.Data;
        if (recorded.UnderCase is not { } number)
            return [new Person(import.Stamp.Actor, recorded.Person)];
        var withdrawn = await CaseRecord.GetAsync(view, number);
        return withdrawn.Raisers;
    }

    private static async Task<CauseSummary> SummariseFactsAsync(
        LedgerView view,
        PendingCorrections pending,
        HashSet<string> held
    )
    {
        List<string> ofHeld = [];
        List<string> ofOthers = [];
        HashSet<string> subjects = [];
        long count = 0;
        bool areOnlyActions = true;
        var causePositions = pending.Positions.ToHashSet();
        var query = new EventQuery([StreamRange.Under(Streams.Facts)], After: pending.Assessed);
        await foreach (var recorded in view.Read(query))
        {
            if (!causePositions.Contains(recorded.Stamp.Commit))
                continue;
            foreach (var change in ChangesIn(recorded.Data))
            {
                if (change.Fact is Tick || !pending.Covers(change.FirstEffect))
                    continue;
                count++;
                subjects.Add(change.Fact.Key().Subject);
                if ((change.Correction?.Now ?? change.Fact) is SuppliedBasket basket)
                    subjects.UnionWith(basket.Lines.Select(line => line.Id));

                areOnlyActions &= change.Fact is CorporateAction;
                var lines = held.Contains(change.Fact.Key().Subject) ? ofHeld : ofOthers;
                if (lines.Count < MostDescribed)
                    lines.Add(change.Describe());
            }
        }

        List<string> described = [.. ofHeld.Concat(ofOthers).Take(MostDescribed)];
        long undescribed = count - described.Count;
        if (undescribed > 0)
            described.Add($"{Words.Count(undescribed, "more fact")} changed");
        return new CauseSummary(described, RaisedBy: [], areOnlyActions) { Subjects = subjects };
    }

    private static IEnumerable<FactChange> ChangesIn(object data) =>
        data is FactsCorrected corrected
            ? corrected.Corrections.Select(correction => new FactChange(correction.Was, correction))
            : FactEvents.Stated(data).Select(fact => new FactChange(fact, Correction: null));

    /// <param name="Correction">Null for a fact that came late.</param>
    private readonly record struct FactChange(Fact Fact, Correction? Correction)
    {
        public LocalDate FirstEffect => Correction?.FirstEffect() ?? LocalDate.Min(Fact.Date, Fact.FirstEffect());

        public string Describe() =>
            Correction is null
                ? $"{Fact.Topic()} ({Fact.Statement()}) came late"
                : WithoutUnchangedVolume(Correction).Describe();

        /// <summary>A volume that did not change is no cause.</summary>
        private static Correction WithoutUnchangedVolume(Correction correction)
        {
            if (correction is not { Was: Close was, Now: Close now })
                return correction;
            if (now.Volume is not null && now.Volume != was.Volume)
                return correction;
            return correction with { Was = was with { Volume = null }, Now = now with { Volume = null } };
        }
    }
}
