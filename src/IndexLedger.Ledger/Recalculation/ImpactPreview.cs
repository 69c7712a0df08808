using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Publishing;
using IndexLedger.Ledger.Users;

namespace IndexLedger.Ledger.Recalculation;

/// <summary>
/// The cases that some new facts would open, by the same assessment on a ledger that only supposes them.
/// </summary>
internal static class ImpactPreview
{
    /// <summary>An index built on another is shown as it would stand once that one is restated.</summary>
    public static async Task<List<CaseRecord>> ListCasesAsync(
        LedgerView view,
        IReadOnlyList<PendingEvent> facts,
        string actor,
        Instant now
    )
    {
        using var markets = new Markets();
        var supposed = view.With(facts, actor, now);
        var indices = IndexRecord.ParentsFirst(await IndexRecord.AllAsync(view));
        List<CaseRecord> changedCases = [];
        foreach (var index in indices)
        {
            var assessment = await Assessor.AssessAsync(supposed, index, markets);
            supposed = supposed.With(assessment, Actor.Policy.Name, now);

            var cases = await CaseRecord.AllAsync(supposed, index.Id);
            foreach (var record in cases.Where(record => record.Changed > view.Position))
            {
                changedCases.Add(record);
                if (record.Status != CaseStatus.Open || record.Assessment is not { Stop: null } error)
                    continue;
                bool isParent = indices.Exists(other => other.Terms.Parents.Contains(index.Id));
                if (!isParent)
                    continue;

                var closing = new CaseClosing(supposed, index, record.Number, error, cases);
                var publisher = new Publisher(supposed, index, markets);
                var restatement = await closing.RestateAsync(publisher, rerunReviews: false);
                supposed = supposed.With(restatement, actor, now);
            }
        }
        return changedCases;
    }
}
