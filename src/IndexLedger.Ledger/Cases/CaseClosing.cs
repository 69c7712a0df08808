using IndexLedger.Engine;
using IndexLedger.Engine.Determinations;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Publishing;

namespace IndexLedger.Ledger.Cases;

/// <summary>The two ways in which a recalculation case ends. Each leaves a notice for subscribers.</summary>
/// <param name="cases">All those of the index.</param>
internal sealed class CaseClosing(LedgerView view, IndexRecord index, int number, Assessment error, IReadOnlyList<CaseRecord> cases)
{
    private string Cause => $"Cause: {Words.Some(error.Causes, 3)}.";

    public PendingEvent Keep() => new(Streams.Case(index.Id, number), new CaseClosed(error.Through, CaseStatus.Kept,
        $"Case {number}: the numbers of {index.Id} from {error.First:R} stay as published. The largest difference is {error.MaxImpactBp:0.##} bp. " +
        (error.Persists ? $"The error is put right from {error.SoundAfter:R}. " : "") + Cause));

    /// <summary>Replays from as far back as the error needs, through the last day that it touches.</summary>
    public async Task<List<PendingEvent>> RestateAsync(Publisher publisher, bool rerunReviews)
    {
        var published = (await History.StateAsync(view, index.Id)).Date;
        var from = Replay.SoundStart(rerunReviews ? LocalDate.Min(error.Since, error.First) : error.First, cases.Where(other => other.Number != number));
        var through = error.Persists || rerunReviews ? published : error.Last;
        var days = await (await Replay.OfAsync(view, index.Id, from, through)).RestateAsync(publisher, number, rerunReviews);

        var dates = days.Select(pending => ((Determination)pending.Data).Date).Distinct().Order().ToList();
        string notice = $"Case {number}: {index.Id} is restated " +
            dates switch { [] => "with no day changed", [var only] => $"for {only:R}", _ => $"for {dates.Count} days from {dates[0]:R} through {dates[^1]:R}" } +
            $"{(rerunReviews ? ", with its reviews run again" : "")}. The largest change is {(rerunReviews ? error.MaxImpactIfRerunBp : error.MaxImpactBp):0.##} bp. {Cause}";
        return
        [
            .. days,
            new(Streams.Case(index.Id, number), new CaseClosed(published, CaseStatus.Restated, notice, new(from, through, rerunReviews))),
            .. Swept(from, through, rerunReviews).Select(other =>
                new PendingEvent(other.Stream, new CaseClosed(published, CaseStatus.Restated, $"Case {other.Number}: its days are restated with case {number}."))),
        ];
    }

    /// <summary>The other cases whose days a replay takes in, since it uses every fact now known.</summary>
    private IEnumerable<CaseRecord> Swept(LocalDate from, LocalDate through, bool rerunReviews) => cases.Where(other =>
        other is { IsUnrestated: true, Assessment: { } found } && other.Number != number && from <= found.First && found.Last <= through && (rerunReviews || found.Days.Length > 0));
}
