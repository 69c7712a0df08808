using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Publishing;
using IndexLedger.Ledger.Users;

namespace IndexLedger.Ledger.Recalculation;

/// <summary>The cases that some new facts would open, by the same assessment on a ledger that only supposes them.</summary>
internal static class ImpactPreview
{
    /// <summary>An index built on another is shown as it would stand once that one is restated.</summary>
    public static async Task<List<CaseRecord>> OfAsync(
        LedgerView view,
        IReadOnlyList<PendingEvent> facts,
        string actor,
        Instant now
    )
    {
        using var markets = new Markets();
        var supposed = view.With(facts, actor, now);
        var indices = IndexRecord.ParentsFirst(await IndexRecord.AllAsync(view));
        List<CaseRecord> cases = [];
        foreach (var index in indices)
        {
            supposed = supposed.With(await Assessor.AssessAsync(supposed, index, markets), Actor.Policy.Name, now);
            var all = await CaseRecord.AllAsync(supposed, index.Id);
            foreach (var record in all.Where(record => record.Changed > view.Position))
            {
                cases.Add(record);
                if (
                    record is { Status: CaseStatus.Open, Assessment: { Stop: null } error }
                    && indices.Exists(other => other.Terms.Parents.Contains(index.Id))
                )
                {
                    supposed = supposed.With(
                        await new CaseClosing(supposed, index, record.Number, error, all).RestateAsync(
                            new Publisher(supposed, index, markets),
                            false
                        ),
                        actor,
                        now
                    );
                }
            }
        }
        return cases;
    }
}
