using IndexLedger.Engine;
using IndexLedger.Engine.Determinations;
using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Events;

namespace IndexLedger.Ledger.Publishing;

/// <summary>A known error is never carried forward, whether its case is open or kept.</summary>
internal static class KnownErrors
{
    /// <summary>What the next trading day must put right; null where the state after <paramref name="state"/> is sound.</summary>
    public static async Task<ErrorAbsorbed?> FindAsync(
        LedgerView view,
        string index,
        Publisher publisher,
        IndexState state
    )
    {
        var cases = await CaseRecord.AllAsync(view, index);
        var waiting = cases.FindAll(record =>
            record is { IsUnrestated: true, Assessment: { Persists: true } error }
            && state.Date < error.SoundAfter
            && (error.Stop is null || record.Status == CaseStatus.Open)
        );
        if (waiting.Count == 0)
            return null;

        var replay = await Replay.LoadAsync(
            view,
            index,
            Replay.SoundStart(waiting.Min(record => record.Assessment?.First ?? state.Date), cases),
            state.Date
        );
        var run = await replay.RunAsync(publisher, rerunReviews: false);
        if (run.Stop is { } stop)
        {
            throw new RefusalException(
                $"Case {waiting[0].Number} is open, and its error cannot be put right because the corrected facts allow no replay. {stop.Message} "
                    + "Or the committee may reject the case, to go on from what was published."
            );
        }
        return new(
            state.Date,
            [.. waiting.Select(record => record.Number)],
            run.Days is [.., var last] ? last.After : replay.Start,
            Differences.Points(run.Days) - Differences.Points(replay.Published)
        );
    }
}
