using IndexLedger.Engine;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Users;

namespace IndexLedger.Ledger.Cases;

/// <summary>Opens a recalculation again: one that was kept, to restate it after all; or one that was restated, to run its reviews again.</summary>
public sealed record ReopenCase(Actor Actor, int Case, string Reason);

public static class ReopenCaseHandler
{
    public static Task<Recorded<int>> Handle(ReopenCase command, LedgerStore ledger, CancellationToken cancellation)
    {
        command.Actor.MustBe(Role.Committee, "reopen a case");
        UserText.Require(command.Reason, "reason");
        return ledger.WriteAsync<int>(command.Actor, async view =>
        {
            var record = await CaseRecord.GetAsync(view, command.Case);
            if (record is not { Assessment: { } error, Closed.Event: { MergedInto: null } closed })
                throw new RefusalException($"Case {record.Number} is not a closed recalculation, so it cannot be reopened.");
            if (closed.Status == CaseStatus.Restated && (error.Reviews.Length == 0 || closed.Restatement is { RerunReviews: true }))
                throw new RefusalException($"Case {record.Number} is restated, and no review of it is left to run again.");

            List<PendingEvent> events = [new(record.Stream, new CaseReopened(command.Reason))];
            // Its days are right by now, so all that is left of it is the reviews.
            var reviewsOnly = error with { Days = [], MaxImpactBp = 0, Persists = false, WrongConstituents = false, Last = error.First, SoundAfter = error.First };
            if (closed.Status == CaseStatus.Restated) events.Add(new(record.Stream, new CaseAssessed(error.First, reviewsOnly)));
            return new(record.Number, events) { Watches = [StreamRange.Only(record.Stream)] };
        }, cancellation);
    }
}
