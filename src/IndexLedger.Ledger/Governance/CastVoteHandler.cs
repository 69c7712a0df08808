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

public static class CastVoteHandler
{
    public static async Task<Recorded<VoteCounted>> Handle(
        CastVote command,
        LedgerStore ledger,
        Outbox outbox,
        CancellationToken cancellation
    )
    {
        command.Actor.MustBe(Role.Committee, "vote");
        UserText.Require(command.Reason, "reason");
        var seen = await ledger.ViewAsync(KnownAt.Now, cancellation);
        using var markets = new Markets();
        await AssessCorrectionsHandler.AssessAsync(
            ledger,
            (await CaseRecord.GetAsync(seen, command.Case)).Index,
            markets,
            cancellation
        );
        return await ledger.WriteAsync(
            command.Actor,
            view => DecideAsync(command with { SeenAt = command.SeenAt ?? seen.Position }, view, markets),
            cancellation,
            outbox
        );
    }

    private static async Task<Decision<VoteCounted>> DecideAsync(CastVote command, LedgerView view, Markets markets)
    {
        var record = await CaseRecord.GetAsync(view, command.Case);
        var index = await IndexRecord.GetAsync(view, record.Index);
        if (record.Changed > command.SeenAt || await PendingCorrections.FindAsync(view, index) is not null)
        {
            throw new RefusalException(
                $"A further correction has overtaken case {record.Number}. Read it again with 'indexledger case show {record.Number}', and then vote."
            );
        }
        // The policy kept it and nobody has voted: an approval is the committee reopening it.
        bool reopens = command.Approves && record is { Status: CaseStatus.Kept, Votes.Count: 0, IsUnrestated: true };
        Check(command, record, reopens);
        List<PendingEvent> events = [];
        if (reopens && record.Assessment is { } shown)
        {
            record = record with
            {
                Assessment = await ReopenCaseHandler.AssessAgainAsync(record, shown, view, markets),
            };
            MustStillHold(shown, record.Assessment, command);
            events.Add(new(record.Stream, new CaseReopened(command.Reason, record.Assessment)));
        }

        var vote = new VoteCast(command.Approves, command.Reason, command.RerunReviews);
        var alike = record
            .Votes.Where(earlier => earlier.Counts && earlier.Cast.Approves == vote.Approves)
            .Select(earlier => earlier.Cast)
            .Append(vote)
            .ToList();
        events.Add(new(record.Stream, vote));
        if (alike.Count >= record.Quorum)
        {
            events.AddRange(
                await CarryOutAsync(
                    record,
                    index,
                    vote.Approves,
                    alike.TrueForAll(each => each.RerunReviews),
                    view,
                    markets
                )
            );
        }

        var closed = events
            .Where(pending => pending.Stream == record.Stream)
            .Select(pending => pending.Data)
            .OfType<CaseClosed>()
            .FirstOrDefault();
        return new(
            new(record.Number, closed?.Status ?? CaseStatus.Open, alike.Count, record.Quorum, closed?.Notice),
            events
        )
        {
            Watches = Streams.Defining(index.Id),
            // Indices built on this one are now wrong in turn.
            Messages = closed?.Restatement is null ? [] : [new AssessCorrections()],
        };
    }

    private static void Check(CastVote command, CaseRecord record, bool reopens)
    {
        if (record.Closed?.Event.MergedInto is { } other)
            throw new RefusalException($"Case {record.Number} goes on as case {other}. Vote on that one.");
        if (record.Status != CaseStatus.Open && !reopens)
        {
            throw new RefusalException(
                $"Case {record.Number} is already {Words.Name(record.Status)}."
                    + (record.Assessment is null ? "" : " 'indexledger case reopen' opens it again.")
            );
        }

        if (record.RaisedBy.Contains(command.Actor.Name, StringComparer.OrdinalIgnoreCase))
        {
            throw new ForbiddenException(
                $"{command.Actor.Name} raised case {record.Number}, so another member must decide it."
            );
        }

        if (
            record.Votes.Any(vote =>
                vote.Counts && vote.Member.Equals(command.Actor.Name, StringComparison.OrdinalIgnoreCase)
            )
        )
        {
            throw new RefusalException(
                $"{command.Actor.Name} has already voted on case {record.Number}. It needs {record.Quorum} different members."
            );
        }

        if (command.RerunReviews && (!command.Approves || record.Assessment is null))
            throw new RefusalException("Reviews can be run again only in approving a recalculation.");
    }

    /// <summary>Nobody approves on figures that they have not seen.</summary>
    private static void MustStillHold(Assessment shown, Assessment now, CastVote command)
    {
        decimal Impact(Assessment error) =>
            Math.Round(command.RerunReviews ? error.MaxImpactIfRerunBp : error.MaxImpactBp, 2);
        int[] more = [.. (now.Sweeps ?? []).Except(shown.Sweeps ?? [])];
        if (more.Length == 0 && Impact(now) == Impact(shown))
            return;
        throw new RefusalException(
            $"Case {command.Case} shows {Impact(shown):0.##} bp, but approving it now would change levels by up to {Impact(now):0.##} bp"
                + $"{(more.Length > 0 ? $", and restate {CaseRecord.NameAll(more)} too" : "")}. 'indexledger case reopen {command.Case}' assesses it again; read it, and then vote."
        );
    }

    private static async Task<List<PendingEvent>> CarryOutAsync(
        CaseRecord record,
        IndexRecord index,
        bool approved,
        bool rerunReviews,
        LedgerView view,
        Markets markets
    )
    {
        if (record.Assessment is { } error)
        {
            if (!approved && record.AsRestated is not null)
            {
                return
                [
                    new(
                        record.Stream,
                        new CaseClosed(
                            (await History.StateAsync(view, index.Id)).Date,
                            CaseStatus.Restated,
                            $"Case {record.Number}: {index.Id} stays as it was restated, and its reviews are not run again."
                        )
                    ),
                ];
            }
            var closing = new CaseClosing(view, index, record.Number, error, await CaseRecord.AllAsync(view, index.Id));
            return approved
                ? await closing.RestateAsync(new Publisher(view, index, markets), rerunReviews)
                : [closing.Keep()];
        }
        var ruling = record.Proposal?.Ruling
            ?? throw new InvalidOperationException("A case is a recalculation or a proposal.");
        if (!approved)
        {
            return
            [
                new(
                    record.Stream,
                    new CaseClosed(
                        ruling.Date,
                        CaseStatus.Rejected,
                        $"Case {record.Number}: the committee will not {ruling.Describe()}."
                    )
                ),
            ];
        }

        await RulingChecks.EnsureAsync(ruling, index, view, markets);
        return
        [
            new(Streams.Index(index.Id), new RulingAdopted(ruling.Date, record.Number, ruling)),
            new(
                record.Stream,
                new CaseClosed(
                    ruling.Date,
                    CaseStatus.Approved,
                    $"Case {record.Number}: for {index.Id}, the committee has decided to {ruling.Describe()}."
                )
            ),
        ];
    }
}
