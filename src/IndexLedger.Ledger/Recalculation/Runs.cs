using IndexLedger.Engine.Determinations;
using IndexLedger.Ledger.Publishing;

namespace IndexLedger.Ledger.Recalculation;

/// <summary>One replay, made both ways: with implemented reviews kept, and with them run again.</summary>
internal sealed record Runs(Replay Replay, Run Kept, Run Rerun)
{
    public static async Task<Runs> MakeAsync(Replay replay, Publisher publisher)
    {
        var kept = await replay.RunAsync(publisher, rerunReviews: false);
        bool hasReviews = replay.Published.Exists(day => day.Determinations.OfType<BasketReconstituted>().Any());
        return new(replay, kept, hasReviews ? await replay.RunAsync(publisher, rerunReviews: true) : kept);
    }

    /// <summary>Where these runs differ from two others; null where they do not.</summary>
    public Span? SpanAgainst(IReadOnlyList<IndexDay> kept, IReadOnlyList<IndexDay> rerun)
    {
        var all = Differences.Pair(kept, Kept.Days);
        if (all.FindAll(day => day.DiffersInNumbers()) is [var first, ..] days)
            return new(first.Date, days[^1].Date, days[^1] == all[^1]);
        var reruns = Differences.Pair(rerun, Rerun.Days);
        var review = Differences.OfReviews(reruns).Select(impact => (LocalDate?)impact.Date).FirstOrDefault()
            ?? reruns.Find(day => day.Was is null || day.Now is null)?.Date;
        return review is { } date ? new(date, date, false) : null;
    }
}
