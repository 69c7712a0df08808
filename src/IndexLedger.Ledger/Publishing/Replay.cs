using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Reviews;
using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Events;

namespace IndexLedger.Ledger.Publishing;

/// <summary>A stretch of published days, to be worked out again from the state that it began with.</summary>
internal sealed record Replay(IndexState Start, List<IndexDay> Published, LocalDate Through)
{
    public static async Task<Replay> LoadAsync(LedgerView view, string index, LocalDate from, LocalDate through) =>
        new(
            await History.StateAsync(view, index, from.PlusDays(-1)),
            (await History.DaysAsync(view, index, from, through, withReviews: true)).ConvertAll(day => day.Day),
            through
        );

    /// <param name="rerunReviews">False leaves implemented reviews as they were.</param>
    public Task<Run> RunAsync(Publisher publisher, bool rerunReviews) =>
        publisher.RunAsync(Start, Through, rerunReviews ? null : ImplementedReview.In(Published));

    /// <summary>
    /// The latest day, at or before <paramref name="date"/>, whose starting state holds no known error. An error that persists
    /// is in the state until the day after its case was assessed, which absorbs it.
    /// </summary>
    public static LocalDate SoundStart(LocalDate date, IEnumerable<CaseRecord> cases)
    {
        foreach (
            var error in cases
                .Where(record => record.IsUnrestated)
                .Select(record => record.Assessment)
                .OfType<Assessment>()
                .OrderByDescending(error => error.First)
        )
        {
            if (error.First < date && date <= error.SoundAfter)
                date = error.First;
        }
        return date;
    }

    /// <summary>New versions of the days that differ, and the retraction of any that should never have been published.</summary>
    public IEnumerable<IndexDay> Restated(Run run) =>
        Differences
            .Pair(Published, run.Days)
            .Where(day => day.DiffersAtAll())
            .Select(day =>
                day.Now ?? new(day.Date, IndexState.Empty, [new LevelRetracted(day.Date)], IndexState.Empty)
            );
}
