using IndexLedger.Engine;
using IndexLedger.Engine.Facts;
using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Publishing;

namespace IndexLedger.Ledger.Recalculation;

/// <summary>
/// What has changed about an index's published days and is not assessed yet. It follows from the ledger alone,
/// so an assessment that is lost or repeated does no harm.
/// </summary>
/// <param name="Assessed">Everything through this position has been assessed.</param>
/// <param name="Since">The earliest day on which a change has effect.</param>
/// <param name="Through">The last day published.</param>
/// <param name="Causes">Imports, withdrawals, and the closings of cases that restated a parent.</param>
internal sealed record PendingCorrections(long Assessed, LocalDate Since, LocalDate Through, List<RecordedEvent> Causes)
{
    private const int MostDescribed = 10;

    public static async Task<PendingCorrections?> FindAsync(LedgerView view, IndexRecord index)
    {
        if (await History.LastAsync(view, index.Id) is not { } last)
            return null;
        // A day is published only once all that came before its facts position is assessed.
        long assessed = Math.Max(
            last.Stamp.Basis?.Facts ?? 0,
            ((await view.LastAsync(StreamRange.Only(Streams.Assessed(index.Id))))?.Data as CorrectionsAssessed)?.Through
                ?? 0
        );
        StreamRange[] sources =
        [
            StreamRange.Under(Streams.Imports),
            .. index.Terms.Parents.Select(parent => StreamRange.Under($"{Streams.Cases}{parent}/")),
        ];
        var causes = (await view.ListAsync(new EventQuery(sources, After: assessed))).FindAll(recorded =>
            FirstEffect(recorded) <= last.Date
        );
        return causes.Count == 0
            ? null
            : new(assessed, LocalDate.Max(index.Created.Date, causes.Min(FirstEffect)), last.Date, causes);
    }

    /// <summary>The first day whose facts an event changes.</summary>
    public static LocalDate FirstEffect(RecordedEvent recorded) =>
        recorded.Is<ImportRecorded>() ? ((ImportRecorded)recorded.Data).Date
        : recorded.Is<CaseClosed>() && recorded.Data is CaseClosed { Restatement: { } restated } ? restated.From
        : Dates.End;

    public IEnumerable<string> Reasons =>
        Causes.Select(cause => (cause.Data as ImportRecorded)?.Reason).OfType<string>();

    /// <summary>The changes in words, those about <paramref name="held"/> first; who made them; and whether all are corporate actions.</summary>
    public async Task<(List<string> Changes, List<string> RaisedBy, bool OnlyActions)> DescribeAsync(
        LedgerView view,
        HashSet<string> held
    )
    {
        List<string> near = [],
            far = [],
            raisedBy = [];
        long count = 0;
        bool onlyActions = true;
        await foreach (var recorded in view.Read(new([StreamRange.Under(Streams.Facts)], After: Assessed)))
        {
            if (!Causes.Exists(cause => cause.Stamp.Commit == recorded.Stamp.Commit))
                continue;
            var changes = recorded.Data is FactsCorrected corrected
                ? corrected
                    .Corrections.Where(correction => correction.FirstEffect() <= Through)
                    .Select(correction => (Fact: correction.Was, Correction: (Correction?)correction))
                : FactEvents
                    .Stated(recorded.Data)
                    .Where(fact => fact.Date <= Through)
                    .Select(fact => (Fact: fact, Correction: (Correction?)null));
            foreach (var (fact, correction) in changes.Where(change => change.Fact is not Tick))
            {
                (count, onlyActions) = (count + 1, onlyActions && fact is CorporateAction);
                if ((held.Contains(fact.Key().Subject) ? near : far) is { Count: < MostDescribed } list)
                {
                    list.Add(
                        (correction is null ? null : Describe(correction))
                            ?? $"{fact.Topic()} ({fact.Statement()}) came late"
                    );
                }
            }
        }

        List<string> described = [.. near.Concat(far).Take(MostDescribed)];
        if (count > described.Count)
            described.Add($"{Words.Count(count - described.Count, "more fact")} changed");
        foreach (var cause in Causes)
        {
            var parentCase = cause.Is<CaseClosed>()
                ? (await CaseRecord.AllAsync(view, Streams.IndexOf(cause.Stamp.Stream))).Single(record =>
                    record.Stream == cause.Stamp.Stream
                )
                : null;
            raisedBy.AddRange(parentCase?.RaisedBy ?? [cause.Stamp.Actor]);
            if (parentCase is not null)
                described.Add($"{parentCase.Index} was restated under case {parentCase.Number}");
        }
        return (described, raisedBy, onlyActions && Causes.TrueForAll(cause => cause.Is<ImportRecorded>()));
    }

    /// <summary>A volume that did not change is no cause.</summary>
    private static string Describe(Correction correction) =>
        (
            correction is { Was: Close was, Now: Close now } && (now.Volume ?? was.Volume) == was.Volume
                ? correction with
                {
                    Was = was with { Volume = null },
                    Now = now with { Volume = null },
                }
                : correction
        ).Describe();
}
