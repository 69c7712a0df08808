using IndexLedger.Engine.Determinations;
using IndexLedger.Ledger.Publishing;

namespace IndexLedger.Ledger.Recalculation;

/// <summary>One replay, made both ways: with implemented reviews kept, and with them run again.</summary>
internal sealed record ReplayRuns(Replay Replay, Run Kept, Run Rerun)
{
    public static async Task<ReplayRuns> MakeAsync(Replay replay, Publisher publisher)
    {
        var kept = await replay.RunAsync(publisher, rerunReviews: false);
        bool hasReviews = replay.Published.Exists(Differences.ImplementsReview);
        var rerun = hasReviews ? await replay.RunAsync(publisher, rerunReviews: true) : kept;
        return new ReplayRuns(replay, kept, rerun);
    }

    public bool DifferFromPublished() => DifferenceFrom(kept: Replay.Published, rerun: Replay.Published) is not null;

    /// <summary>The days on which these runs differ from others of the same replay; null where they do not.</summary>
    public ErrorSpan? DifferenceFrom(ReplayRuns other) => DifferenceFrom(other.Kept.Days, other.Rerun.Days);

    private ErrorSpan? DifferenceFrom(IReadOnlyList<IndexDay> kept, IReadOnlyList<IndexDay> rerun)
    {
        var days = Differences.Pair(kept, Kept.Days);
        var differing = days.FindAll(day => day.DiffersInNumbers());
        if (differing.Count > 0)
        {
            bool reachesTheEnd = differing[^1].Date == days[^1].Date;
            return new ErrorSpan(differing[0].Date, differing[^1].Date, Persists: reachesTheEnd);
        }

        var rerunDays = Differences.Pair(rerun, Rerun.Days);
        var firstOtherReview = Differences.OfReviews(rerunDays).FirstOrDefault()?.Date;
        var firstMissingDay = rerunDays.Find(day => day.Was is null || day.Now is null)?.Date;
        if ((firstOtherReview ?? firstMissingDay) is not { } date)
            return null;
        return new ErrorSpan(First: date, Last: date, Persists: false);
    }
}
