using IndexLedger.Engine;
using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Storage;

namespace IndexLedger.Ledger.Reporting;

/// <summary>One version of a recalculation case or a proposal.</summary>
/// <param name="EffectiveDate">The first day that it bears on.</param>
/// <param name="Lapsed">Its index was retired, and the case with it.</param>
internal sealed record CaseRow(
    int CaseNumber,
    long Position,
    string IndexId,
    LocalDate? EffectiveDate,
    string Kind,
    string Status,
    int? Days,
    decimal MaxImpactBp,
    string RaisedBy,
    string? Verdict,
    string Summary,
    Instant OpenedAt,
    int? MergedInto,
    string? Notice,
    bool Lapsed = false
)
{
    /// <summary>All of an index's cases are compared, since one that was merged takes the status of another.</summary>
    public static async Task<List<CaseRow>> ChangedAsync(TransactionPart part, string index)
    {
        var before = await ReadAsync(part.Before, index, part.After.Position);
        var after = await ReadAsync(part.After, index, part.After.Position);
        var lapsed = before.ExceptBy(after.Select(row => row.CaseNumber), row => row.CaseNumber);
        return [.. after.Except(before), .. lapsed.Select(row => row with { Lapsed = true })];
    }

    private static async Task<List<CaseRow>> ReadAsync(LedgerView view, string index, long position) =>
        (await CaseRecord.AllAsync(view, index)).ConvertAll(record => new CaseRow(
            record.Number,
            position,
            record.Index,
            EffectiveDate: CasesQuery.FirstDateOf(record),
            Kind: CasesQuery.KindOf(record),
            Status: Words.Name(record.Status),
            Days: record.Assessment?.Days.Length,
            CasesQuery.MaxImpactBp(record),
            RaisedBy: string.Join("; ", record.RaisedBy),
            Verdict: record.Assessment?.VerdictReason,
            record.Summary,
            OpenedAt: record.Opened.RecordedAt,
            record.MergedInto,
            record.Closed?.Event.Notice
        ));
}
