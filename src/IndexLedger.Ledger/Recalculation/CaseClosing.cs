using IndexLedger.Engine;
using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Publishing;

namespace IndexLedger.Ledger.Recalculation;

/// <summary>The two ways in which a recalculation case ends. Each leaves a notice for subscribers.</summary>
/// <param name="cases">All those of the index.</param>
internal sealed class CaseClosing(
    LedgerView view,
    IndexRecord index,
    int number,
    Assessment error,
    IReadOnlyList<CaseRecord> cases
)
{
    private string Cause => $"Cause: {Words.Some(error.Causes, 3)}.";

    public PendingEvent Keep() =>
        new(
            Streams.Case(index.Id, number),
            new CaseClosed(
                error.Through,
                CaseStatus.Kept,
                $"Case {number}: the numbers of {index.Id} from {error.First:R} stay as published. The largest difference is {error.MaxImpactBp:0.##} bp. "
                    + (error.Persists ? $"The error is put right from {error.SoundAfter:R}. " : "")
                    + Cause
            )
        );

    public async Task<List<PendingEvent>> RestateAsync(Publisher publisher, bool rerunReviews)
    {
        var (range, replay, run, swept) = await ReplayAsync(publisher, rerunReviews);
        if (run.Stop is { } stop)
        {
            throw new RefusalException(
                $"The corrected facts do not allow a replay, so nothing can be restated yet. {stop.Message}"
            );
        }

        var published = (await History.StateAsync(view, index.Id)).Date;
        string notice =
            $"Case {number}: {Changes(Differences.Pair(replay.Published, run.Days).FindAll(day => day.DiffersAtAll()), rerunReviews)} "
            + (
                swept.Count > 0
                    ? $"This includes the days of {CaseRecord.NameAll(swept.ConvertAll(other => other.Number))}. "
                    : ""
            )
            + Cause;
        return
        [
            .. publisher.ToEvents(replay.Restated(run), number),
            new(Streams.Case(index.Id, number), new CaseClosed(published, CaseStatus.Restated, notice, range)),
            .. swept.Select(other => new PendingEvent(
                other.Stream,
                new CaseClosed(
                    published,
                    CaseStatus.Restated,
                    $"Case {other.Number}: its days are restated with case {number}."
                )
            )),
        ];
    }

    /// <summary>Replays from as far back as the error needs, through the last day that it touches.</summary>
    public async Task<(Restatement Range, Replay Replay, Run Run, List<CaseRecord> Swept)> ReplayAsync(
        Publisher publisher,
        bool rerunReviews
    )
    {
        var from = Replay.SoundStart(
            rerunReviews ? LocalDate.Min(error.Since, error.First) : error.First,
            cases.Where(other => other.Number != number)
        );
        var through = error.Persists || rerunReviews ? (await History.StateAsync(view, index.Id)).Date : error.Last;
        var replay = await Replay.LoadAsync(view, index.Id, from, through);
        return (
            new(from, through, rerunReviews),
            replay,
            await replay.RunAsync(publisher, rerunReviews),
            [.. Swept(from, through, rerunReviews)]
        );
    }

    private string Changes(List<DayPair> days, bool rerunReviews)
    {
        var (restated, retracted) = (days.FindAll(day => day.Now is not null), days.FindAll(day => day.Now is null));
        string retraction = $"{index.Id} is retracted {For(retracted)}, as the market was closed.";
        if (restated.Count == 0 && retracted.Count > 0)
            return retraction;
        return $"{index.Id} is restated {For(restated)}{(rerunReviews ? ", with its reviews run again" : "")}. "
            + (
                DayImpact.MaxBp(Differences.OfLevels(restated)) is > 0 and var impact
                    ? $"The largest change is {impact:0.##} bp."
                    : "No published level changes."
            )
            + (retracted.Count > 0 ? $" {retraction}" : "");

        static string For(List<DayPair> some) =>
            some switch
            {
                [] => "with no day changed",
                [var only] => $"for {only.Date:R}",
                _ => $"for {some.Count} days from {some[0].Date:R} through {some[^1].Date:R}",
            };
    }

    /// <summary>The other cases whose days a replay takes in, since it uses every fact now known.</summary>
    private IEnumerable<CaseRecord> Swept(LocalDate from, LocalDate through, bool rerunReviews) =>
        cases.Where(other =>
            other is { IsUnrestated: true, Assessment: { } found }
            && other.Number != number
            && from <= found.First
            && found.Last <= through
            && (rerunReviews || found.Days.Length > 0)
        );
}
