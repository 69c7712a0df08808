using IndexLedger.Engine;
using IndexLedger.Engine.Calendars;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;
using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Oversight;
using IndexLedger.Ledger.Users;

namespace IndexLedger.Ledger.Audit;

/// <summary>Every event in plain words.</summary>
public static class Sentences
{
    public static string Of(RecordedEvent recorded)
    {
        string[] path = recorded.Stamp.Stream.Split('/');
        string index = path.ElementAtOrDefault(1) ?? "",
            number = path[^1].TrimStart('0');
        string restated = recorded.Stamp.Basis?.Case is { } under ? $" (restated under case {under})" : "";
        return recorded.Data switch
        {
            ImportRecorded import => Import(import),
            PriceBatch prices => $"Recorded {Words.Count(prices.Ids.Length, "close")} for {prices.Date:R}.",
            FieldBatch fields =>
                $"Recorded {Words.Count(fields.Ids.Length, "value")} of the field {fields.Name} for {fields.Date:R}.",
            TickBatch ticks => $"Recorded {Words.Count(ticks.Ids.Length, "tick")} for {ticks.Date:R}.",
            FactsRecorded facts => $"Recorded {Facts(facts.Facts)}.",
            FactsCorrected corrected => Corrections(corrected.Corrections, corrected.Reason),
            CalendarDefinition calendar =>
                $"Adopted the calendar {calendar.Name} from {calendar.Spans[0].Date:R} through {calendar.Spans[^1].Through:R}.",
            Determination determination => $"{index}, {determination.Date:R}: {Of(determination)}{restated}.",
            IndexCreated created =>
                $"Created the index {index} on the rulebook {created.Source}, with base date {created.Date:R}.",
            RulingAdopted adopted =>
                $"Under case {adopted.Case}, adopted for {index} the ruling to {adopted.Ruling.Describe()}.",
            CorrectionsAssessed assessed =>
                $"Assessed for {index} every correction through position {assessed.Through}.",
            CaseAssessed { Assessment: var error } =>
                $"Case {number}: {index} is affected from {error.First:R}, by up to {error.MaxImpactBp:0.##} bp, because {Words.Some(error.Causes, 2)}. {error.VerdictReason}",
            ProposalMade proposal =>
                $"Case {number}: proposed for {index} to {proposal.Ruling.Describe()}. Reason: {proposal.Reason}",
            VoteCast vote =>
                $"Case {number}: voted to {(vote.Approves ? "approve" : "reject")}{(vote.RerunReviews ? ", with reviews run again" : "")}. Reason: {vote.Reason}",
            CaseClosed closed => closed.Notice,
            CaseReopened reopened =>
                $"Case {number}: reopened; restating would now change levels by up to {reopened.Assessment.MaxImpactBp:0.##} bp. Reason: {reopened.Reason}",
            OversightRecorded record =>
                $"Record {record.Number}, a {Words.Name(record.Kind).Replace('_', ' ')} {(record.Kind == RecordKind.MethodologyReview ? "of" : "about")} {index} on {record.Date:R}{(record.Party is null ? "" : $" ({record.Party})")}: {record.Text}",
            UserAdded user => $"Gave {user.Name} a key, as {Words.Name(user.Role)}.",
            UserRevoked user =>
                $"Revoked the key of {user.Name}.{(user.Reason is null ? "" : $" Reason: {user.Reason}")}",
            IDescribedEvent described => described.Describe(recorded.Stamp),
            _ => recorded.Stamp.Type,
        };
    }

    /// <summary>What an event says of one security; null where it says nothing.</summary>
    public static string? About(RecordedEvent recorded, string id) =>
        recorded.Data switch
        {
            PriceBatch prices => Array.IndexOf(prices.Ids, id) is >= 0 and var row
                ? $"Recorded {Facts([prices.At(row)])}."
                : null,
            FactsCorrected corrected => corrected.Corrections.Where(correction => Concerns(correction.Was, id)).ToList()
                is [_, ..] own
                ? Corrections(own, corrected.Reason)
                : null,
            FieldBatch or TickBatch or FactsRecorded => FactEvents
                .Stated(recorded.Data)
                .Where(fact => Concerns(fact, id))
                .ToList()
                is [_, ..] facts
                ? $"Recorded {Facts(facts)}."
                : null,
            ReviewHeld held => Array.Find(held.Candidates, candidate => candidate.Id == id) is { } candidate
                ? $"{Streams.IndexOf(recorded.Stamp.Stream)}, {held.Date:R}: in the review of {held.Review.Implementation:R}, {id} was {Words.Name(candidate.Outcome).Replace('_', ' ')}: {candidate.Reason}."
                : null,
            ActionApplied action
                when action.Security == id || action.Holdings?.Any(holding => holding.Id == id) == true => Of(recorded),
            DivisorChanged change when change.Security == id => Of(recorded),
            ProposalMade proposal when proposal.Ruling.Concerns() == id => Of(recorded),
            RulingAdopted adopted when adopted.Ruling.Concerns() == id => Of(recorded),
            CaseAssessed assessed
                when assessed.Assessment.Causes.Any(cause => cause.Contains($" of {id} ", StringComparison.Ordinal)) =>
                Of(recorded),
            _ => null,
        };

    private static string Of(Determination determination) =>
        determination switch
        {
            StateCarriedForward carried => $"carried forward the state of {carried.State.Date:R}",
            ActionApplied action => (action.Review is null ? "" : "in the pro forma, ") + action.Description,
            DivisorChanged change =>
                $"changed the divisor from {Words.Number(change.Before)} to {Words.Number(change.After)}, for: {change.Cause}",
            LevelPublished { Levels: var levels } =>
                $"published price return {Precision.Official(levels.PriceReturn):N2}, total return {Precision.Official(levels.TotalReturn):N2}, net return {Precision.Official(levels.NetReturn):N2}",
            LevelRetracted => "retracted the level, as the market was closed",
            ReviewHeld held =>
                $"held the review of {held.Review.Implementation:R}, and selected {held.Candidates.Count(candidate => candidate.Outcome == Outcome.Selected)} of {held.Candidates.Length}",
            ProFormaSet set =>
                $"set the pro forma for {set.ProForma.Review.Implementation:R}, with {Words.Count(set.ProForma.Basket.Holdings.Length, "holding")}",
            ProFormaPriced => "priced the pro forma",
            BasketReconstituted change =>
                $"replaced the basket after the close, with {Words.Count(change.Basket.Holdings.Length, "constituent")}",
            SeriesDerived derived => derived.Working,
            ErrorAbsorbed absorbed =>
                $"took the corrected basket and divisor of case {string.Join(", ", absorbed.Cases)}",
            NoticeGiven notice => notice.Text.TrimEnd('.'),
            _ => "",
        };

    private static bool Concerns(Fact fact, string id) =>
        fact.Key().Subject == id || (fact as CorporateAction)?.Other == id;

    private static string Facts(IReadOnlyCollection<Fact> facts) =>
        string.Join("; ", facts.Take(3).Select(fact => $"{fact.Topic()}: {fact.Statement()}"))
        + (facts.Count > 3 ? $"; and {Words.Count(facts.Count - 3, "more fact")}" : "");

    private static string Corrections(IReadOnlyCollection<Correction> corrections, string reason) =>
        $"Corrected: {Words.Some([.. corrections.Select(correction => $"{correction.Describe()} (recorded at position {correction.Replaces})")], 3)}. Reason: {reason}";

    private static string Import(ImportRecorded import) =>
        (
            import.Files.Length > 0
                ? $"Imported {Words.Some([.. import.Files.Select(file => file.Name)], 3)}: "
                : "Changed facts: "
        )
        + $"{import.Added:N0} new, {import.Corrected:N0} corrected, {import.Withdrawn:N0} withdrawn.{(import.Reason is null ? "" : $" Reason: {import.Reason}")}";
}
