using IndexLedger.Engine;
using IndexLedger.Engine.Determinations;
using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Events;

namespace IndexLedger.Ledger.Publishing;

/// <summary>A known error is never carried forward, whether its case is open or kept.</summary>
internal static class KnownErrors
{
    /// <summary>What the next trading day must put right; null where <paramref name="state"/> is sound.</summary>
    public static async Task<ErrorAbsorbed?> FindAsync(
        LedgerView view,
        string index,
        Publisher publisher,
        IndexState state
    )
    {
        var cases = await CaseRecord.AllAsync(view, index);
        var unabsorbed = cases.FindAll(record => IsToBeAbsorbed(record, state.Date));
        if (unabsorbed.Count == 0)
            return null;

        var firstWrongDay = CaseRecord.AssessmentsOf(unabsorbed).Min(error => error.First);
        var replay = await Replay.LoadAsync(view, index, Replay.SoundStart(firstWrongDay, cases), state.Date);
        var run = await replay.RunAsync(publisher, rerunReviews: false);
        if (run.Stop is { } stop)
        {
            throw new RefusalException(
                $"Case {unabsorbed[0].Number} is open, and its error cannot be put right "
                    + $"because the corrected facts allow no replay. {stop.Message} "
                    + "Or the committee may reject the case, to go on from what was published."
            );
        }

        return new ErrorAbsorbed(
            state.Date,
            Cases: [.. unabsorbed.Select(record => record.Number)],
            Corrected: run.EndState(replay.Start),
            Points: Differences.Points(run.Days) - Differences.Points(replay.Published)
        );
    }

    private static bool IsToBeAbsorbed(CaseRecord record, LocalDate publishedThrough)
    {
        if (!record.IsUnrestated || record.Assessment is not { } error)
            return false;
        bool isStillInState = error.Persists && publishedThrough < error.SoundAfter;
        // Where no replay is possible, keeping history means going on from what was published.
        bool isKeptWithoutReplay = error.Stop is not null && record.Status != CaseStatus.Open;
        return isStillInState && !isKeptWithoutReplay;
    }
}
