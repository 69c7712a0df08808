using IndexLedger.Engine.Governance;
using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Publishing;

namespace IndexLedger.Ledger.Recalculation;

/// <summary>
/// Replays one index on corrected facts, opens or reassesses a case, and applies the policy. It records nothing itself.
/// </summary>
/// <param name="cases">All those of the index.</param>
internal sealed class Assessor(
    LedgerView view,
    IndexRecord index,
    Markets markets,
    PendingCorrections pending,
    List<CaseRecord> cases
)
{
    private readonly Publisher publisher = new(view, index, markets);

    /// <returns>What to record; nothing where no correction waits.</returns>
    public static async Task<List<PendingEvent>> AssessAsync(LedgerView view, IndexRecord index, Markets markets)
    {
        if (await PendingCorrections.FindAsync(view, index) is not { } pending)
            return [];
        var cases = await CaseRecord.AllAsync(view, index.Id);
        var events = await new Assessor(view, index, markets, pending, cases).DecideAsync();
        events.Add(new PendingEvent(Streams.Assessed(index.Id), new CorrectionsAssessed(view.Position)));
        return events;
    }

    private async Task<List<PendingEvent>> DecideAsync()
    {
        var calendar = await publisher.CalendarAsync();
        var corrected = await ReplayFromAsync(pending.Since);
        if (await FindOwnErrorAsync(corrected) is not { } own)
            return [];

        var builder = new AssessmentBuilder(view, index, pending, calendar, corrected);
        var joined = own.JoinOverlapping(cases);
        var assessment = await builder.BuildAsync(joined, await ReplayJoinedAsync(joined, corrected));

        // Approving an open case that persists would restate all later days, so a later error that waits for a vote
        // joins it.
        var earlierOpen = cases.FindAll(record => IsOpenAndPersists(record) && !joined.Cases.Contains(record));
        if (earlierOpen.Count > 0 && assessment.Verdict != Verdict.Restate)
        {
            joined = joined.Span.JoinOverlapping(cases, regardless: earlierOpen);
            assessment = await builder.BuildAsync(joined, await ReplayJoinedAsync(joined, corrected));
        }
        return await ToEventsAsync(assessment, joined);
    }

    /// <summary>The days that the pending corrections themselves change; null where they change none.</summary>
    private async Task<ErrorSpan?> FindOwnErrorAsync(ReplayRuns corrected)
    {
        bool mayUndoAnError = cases.Exists(record =>
            record.IsUnrestated && record.Assessment?.SoundAfter >= pending.Since
        );
        if (!mayUndoAnError && !corrected.DifferFromPublished())
            return null;

        // Against a replay on the facts as they were, so that an older error or a newer engine is not put down to
        // these corrections.
        var earlierPublisher = new Publisher(view.At(pending.Assessed), index, markets.Earlier);
        var uncorrected = await ReplayRuns.MakeAsync(corrected.Replay, earlierPublisher);
        return corrected.DifferenceFrom(uncorrected);
    }

    private async Task<ReplayRuns> ReplayFromAsync(LocalDate date)
    {
        var replay = await Replay.LoadAsync(view, index.Id, Replay.SoundStart(date, cases), pending.Through);
        return await ReplayRuns.MakeAsync(replay, publisher);
    }

    /// <summary>With an unrestated case, the error may begin before the replay of the corrections does.</summary>
    private async Task<ReplayRuns> ReplayJoinedAsync(JoinedError joined, ReplayRuns corrected) =>
        cases.Exists(record => record.IsUnrestated) ? await ReplayFromAsync(joined.Span.First) : corrected;

    /// <summary>
    /// The first open case that the error joins is assessed again, and the others are merged into it.
    /// </summary>
    private async Task<List<PendingEvent>> ToEventsAsync(Assessment assessment, JoinedError joined)
    {
        var open = joined.Cases.FindAll(record => record.Status == CaseStatus.Open);
        int number = open.Count > 0 ? open[0].Number : await CaseRecord.NextNumberAsync(view);
        var assessed = new CaseAssessed(assessment.First, assessment);
        List<PendingEvent> events = [new PendingEvent(Streams.Case(index.Id, number), assessed)];
        foreach (var other in open.Skip(1))
        {
            string notice = $"Case {other.Number} goes on as case {number}.";
            var merged = new CaseClosed(assessment.Through, CaseStatus.Kept, notice, MergedInto: number);
            events.Add(new PendingEvent(other.Stream, merged));
        }

        var closing = new CaseClosing(view, index, number, assessment, [.. cases.Except(open)]);
        if (assessment.Verdict == Verdict.Restate)
            events.AddRange(await closing.RestateAsync(publisher, rerunReviews: false));
        else if (assessment.Verdict == Verdict.Keep)
            events.Add(closing.Keep());
        return events;
    }

    private static bool IsOpenAndPersists(CaseRecord record) =>
        record is { IsUnrestated: true, Status: CaseStatus.Open, Assessment.Persists: true };
}
