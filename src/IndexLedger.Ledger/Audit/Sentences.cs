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
    private const int MostItemsListed = 3;
    private const int MostCausesListed = 2;

    public static string Of(RecordedEvent recorded)
    {
        string[] streamParts = recorded.Stamp.Stream.Split('/');
        string index = streamParts.ElementAtOrDefault(1) ?? "";
        string caseLabel = $"Case {streamParts[^1].TrimStart('0')}";
        return recorded.Data switch
        {
            ImportRecorded import => DescribeImport(import),
            PriceBatch prices => $"Recorded {Words.Count(prices.Ids.Length, "close")} for {prices.Date:R}.",
            FieldBatch fields =>
                $"Recorded {Words.Count(fields.Ids.Length, "value")} of the field {fields.Name} for {fields.Date:R}.",
            TickBatch ticks => $"Recorded {Words.Count(ticks.Ids.Length, "tick")} for {ticks.Date:R}.",
            FactsRecorded facts => DescribeFacts(facts.Facts),
            FactsCorrected corrected => DescribeCorrections(corrected.Corrections, corrected.Reason),
            CalendarDefinition calendar => DescribeCalendar(calendar),
            Determination determination => DeterminationSentences.Describe(determination, index, recorded.Stamp.Basis),
            IndexCreated created =>
                $"Created the index {index} on the rulebook {created.Source}, with base date {created.Date:R}.",
            RulingAdopted adopted =>
                $"Under case {adopted.Case}, adopted for {index} the ruling to {adopted.Ruling.Describe()}.",
            CorrectionsAssessed assessed =>
                $"Assessed for {index} every correction through position {assessed.Through}.",
            CaseAssessed assessed => $"{caseLabel}: {DescribeAssessment(assessed.Assessment, index)}",
            ProposalMade proposal =>
                $"{caseLabel}: proposed for {index} to {proposal.Ruling.Describe()}. Reason: {proposal.Reason}",
            VoteCast vote => $"{caseLabel}: {DescribeVote(vote)}",
            CaseClosed closed => closed.Notice,
            CaseReopened reopened => $"{caseLabel}: {DescribeReopening(reopened)}",
            OversightRecorded record => DescribeOversight(record, index),
            UserAdded user => $"Gave {user.Name} a key, as "
                + $"{Words.Name(user.Role)}{(user.Indices is { } ids ? $" for {Words.Some(ids)}" : "")}.",
            UserRevoked user => $"Revoked the key of {user.Name}.{OptionalReason(user.Reason)}",
            IDescribedEvent described => described.Describe(recorded.Stamp),
            _ => recorded.Stamp.Type,
        };
    }

    /// <summary>What an event says of one security; null where it says nothing.</summary>
    public static string? About(RecordedEvent recorded, string id) =>
        recorded.Data switch
        {
            PriceBatch prices => DescribeCloseOf(id, prices),
            FactsCorrected corrected => DescribeCorrectionsOf(id, corrected),
            FieldBatch or TickBatch or FactsRecorded => DescribeFactsOf(id, FactEvents.Stated(recorded.Data)),
            ReviewHeld held => DescribeOutcomeOf(id, held, Streams.IndexOf(recorded.Stamp.Stream)),
            _ => EventConcerns(recorded.Data, id) ? Of(recorded) : null,
        };

    private static bool EventConcerns(object data, string id) =>
        data switch
        {
            ActionApplied action => action.Security == id || action.Holdings?.Any(holding => holding.Id == id) == true,
            DivisorChanged change => change.Security == id,
            ProposalMade proposal => proposal.Ruling.Concerns() == id,
            RulingAdopted adopted => adopted.Ruling.Concerns() == id,
            CaseAssessed assessed => assessed.Assessment.Causes.Any(cause =>
                cause.Contains($" of {id} ", StringComparison.Ordinal)
            ),
            _ => false,
        };

    private static bool FactConcerns(Fact fact, string id) =>
        fact is SuppliedBasket basket
            ? basket.Holds(id)
            : fact.Key().Subject == id || (fact is CorporateAction action && action.Other == id);

    private static string? DescribeCloseOf(string id, PriceBatch prices)
    {
        int row = Array.IndexOf(prices.Ids, id);
        return row < 0 ? null : DescribeFacts([prices.At(row)]);
    }

    private static string? DescribeCorrectionsOf(string id, FactsCorrected corrected)
    {
        var own = corrected.Corrections.Where(correction => FactConcerns(correction.Was, id)).ToList();
        return own.Count == 0 ? null : DescribeCorrections(own, corrected.Reason);
    }

    private static string? DescribeFactsOf(string id, IEnumerable<Fact> facts)
    {
        var own = facts.Where(fact => FactConcerns(fact, id)).ToList();
        return own.Count == 0 ? null : DescribeFacts(own);
    }

    private static string? DescribeOutcomeOf(string id, ReviewHeld held, string index)
    {
        var candidate = Array.Find(held.Candidates, each => each.Id == id);
        if (candidate is null)
            return null;
        string outcome = Words.Name(candidate.Outcome).Replace('_', ' ');
        return $"{index}, {held.Date:R}: in the review of {held.Review.Implementation:R}, "
            + $"{id} was {outcome}: {candidate.Reason}.";
    }

    private static string DescribeImport(ImportRecorded import)
    {
        string[] files =
        [
            .. import.Files.Select(file => file.Supplier is null ? file.Name : $"{file.Name} from {file.Supplier}"),
        ];
        string subject = files.Length > 0 ? $"Imported {Words.Some(files, MostItemsListed)}" : "Changed facts";
        string counts = $"{import.Added:N0} new, {import.Corrected:N0} corrected, {import.Withdrawn:N0} withdrawn";
        return $"{subject}: {counts}.{OptionalReason(import.Reason)}";
    }

    private static string DescribeFacts(IReadOnlyCollection<Fact> facts)
    {
        var listed = facts.Take(MostItemsListed).Select(fact => $"{fact.Topic()}: {fact.Statement()}");
        int unlisted = facts.Count - MostItemsListed;
        string rest = unlisted > 0 ? $"; and {Words.Count(unlisted, "more fact")}" : "";
        return $"Recorded {string.Join("; ", listed)}{rest}.";
    }

    private static string DescribeCorrections(IEnumerable<Correction> corrections, string reason)
    {
        var changes = corrections.Select(each => $"{each.Describe()} (recorded at position {each.Replaces})").ToList();
        return $"Corrected: {Words.Some(changes, MostItemsListed)}. Reason: {reason}";
    }

    private static string DescribeCalendar(CalendarDefinition calendar)
    {
        var first = calendar.Spans[0].Date;
        var last = calendar.Spans[^1].Through;
        return $"Adopted the calendar {calendar.Name} from {first:R} through {last:R}.";
    }

    private static string DescribeAssessment(Assessment error, string index) =>
        $"{index} is affected from {error.First:R}, by up to {error.MaxImpactBp:0.##} bp, "
        + $"because {Words.Some(error.Causes, MostCausesListed)}. {error.VerdictReason}";

    private static string DescribeVote(VoteCast vote)
    {
        string choice = vote switch
        {
            { Withdraws: true } => "withdraw the correction",
            { Approves: true } => "approve",
            _ => "reject",
        };
        string reviews = vote.RerunReviews ? ", with reviews run again" : "";
        return $"voted to {choice}{reviews}. Reason: {vote.Reason}";
    }

    private static string DescribeReopening(CaseReopened reopened) =>
        $"reopened; restating would now change levels by up to {reopened.Assessment.MaxImpactBp:0.##} bp. "
        + $"Reason: {reopened.Reason}";

    private static string DescribeOversight(OversightRecorded record, string index)
    {
        string kind = Words.Name(record.Kind).Replace('_', ' ');
        string preposition = record.Kind == RecordKind.MethodologyReview ? "of" : "about";
        string party = record.Party is null ? "" : $" ({record.Party})";
        return $"Record {record.Number}, a {kind} {preposition} {index} on {record.Date:R}{party}: {record.Text}";
    }

    private static string OptionalReason(string? reason) => reason is null ? "" : $" Reason: {reason}";
}
