using IndexLedger.Engine;
using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Publishing;
using IndexLedger.Ledger.Recalculation;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Users;

namespace IndexLedger.Ledger.Governance;

public static class ReopenCaseHandler
{
    public static async Task<Recorded<int>> Handle(
        ReopenCase command,
        LedgerStore ledger,
        CancellationToken cancellation
    )
    {
        command.Actor.MustBe(Role.Committee, "reopen a case");
        UserText.Require(command.Reason, "reason");
        using var markets = new Markets();
        await AssessCorrectionsHandler.AssessAsync(
            ledger,
            (await CaseRecord.GetAsync(await ledger.ViewAsync(KnownAt.Now, cancellation), command.Case)).Index,
            markets,
            cancellation
        );
        return await ledger.WriteAsync<int>(
            command.Actor,
            async view =>
            {
                var record = await CaseRecord.GetAsync(view, command.Case);
                if (record is not { Assessment: { } error, Closed.Event: { MergedInto: null } closed })
                {
                    throw new RefusalException(
                        $"Case {record.Number} is not a closed recalculation, so it cannot be reopened."
                    );
                }

                if (
                    closed.Status == CaseStatus.Restated
                    && (error.Reviews.Length == 0 || closed.Restatement is { RerunReviews: true })
                )
                {
                    throw new RefusalException(
                        $"Case {record.Number} is restated, and no review of it is left to run again."
                    );
                }

                var reopened = new CaseReopened(command.Reason, await AssessAgainAsync(record, error, view, markets));
                return new(record.Number, [new(record.Stream, reopened)]) { Watches = Streams.Defining(record.Index) };
            },
            cancellation
        );
    }

    /// <summary>What approving a closed case would change now. More days may be published since, with errors that were kept in their turn.</summary>
    internal static async Task<Assessment> AssessAgainAsync(
        CaseRecord record,
        Assessment error,
        LedgerView view,
        Markets markets
    )
    {
        var index = await IndexRecord.GetAsync(view, record.Index);
        var others = (await CaseRecord.AllAsync(view, index.Id)).FindAll(other => other.Number != record.Number);
        // The days of a restated case are right by now, so all that is left of it is the reviews.
        if (record.Status == CaseStatus.Restated)
            error = error with { Persists = false, Last = error.First, SoundAfter = error.First };
        var (span, _) = new Span(error.First, error.Last, error.Persists).Entangle(others, []);
        error = error with { First = span.First, Last = span.Last, Persists = span.Persists };

        var (closing, publisher) = (
            new CaseClosing(view, index, record.Number, error, others),
            new Publisher(view, index, markets)
        );
        var (kept, rerun) = (
            await closing.ReplayAsync(publisher, rerunReviews: false),
            await closing.ReplayAsync(publisher, rerunReviews: true)
        );
        var days = Differences
            .Pair(kept.Replay.Published, kept.Run.Days)
            .FindAll(day => (kept.Run.Stop is null || day.Now is not null) && day.DiffersInNumbers());
        var rerunDays = Differences.Pair(rerun.Replay.Published, rerun.Run.Days).FindAll(day => day.Now is not null);
        var levels = Differences.OfLevels(days);
        return error with
        {
            Days = levels,
            MaxImpactBp = DayImpact.MaxBp(levels),
            WrongConstituents = days.Exists(day => day.DiffersInConstituents()),
            Reviews = Differences.OfReviews(rerunDays),
            MaxImpactIfRerunBp = DayImpact.MaxBp(Differences.OfLevels(rerunDays)),
            RaisedBy = [.. error.RaisedBy.Union(kept.Swept.SelectMany(other => other.RaisedBy))],
            Stop = kept.Run.Stop?.Message,
            Sweeps = [.. kept.Swept.Select(other => other.Number)],
        };
    }
}
