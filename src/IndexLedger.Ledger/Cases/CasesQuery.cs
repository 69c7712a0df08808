using IndexLedger.Engine;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Queries;

namespace IndexLedger.Ledger.Cases;

/// <param name="ChangedAfter">Only those assessed or proposed after this position.</param>
public sealed record CasesQuery(string? Index = null, CaseStatus? Status = null, long ChangedAfter = 0) : IQuery
{
    public async Task<Report> AnswerAsync(Reading reading)
    {
        // An unknown index is refused, where it would otherwise show no cases.
        if (Index is not null)
            await reading.IndexAsync(Index);
        var cases = await reading.CasesAsync(Index);
        return Table(cases.Where(Matches));
    }

    public static Report Table(IEnumerable<CaseRecord> cases) =>
        Report.Of(
            "Cases",
            cases,
            ("case", Show.Whole, record => record.Number),
            ("index", Show.Text, record => record.Index),
            ("kind", Show.Hidden, KindOf),
            ("status", Show.Text, record => Words.Name(record.Status)),
            ("first_date", Show.Text, record => FirstDateOf(record)),
            ("days", Show.Whole, record => record.Assessment?.Days.Length),
            ("max_impact_bp", Show.Level, record => IsWithheld(record) ? null : MaxImpactBp(record)),
            ("age_days", Show.Hidden, record => record.Assessment?.AgeDays),
            ("raised_by", Show.Hidden, record => string.Join("; ", record.RaisedBy)),
            ("verdict", Show.Hidden, record => record.Assessment?.VerdictReason),
            ("summary", Show.Text, record => record.Summary)
        );

    internal static string KindOf(CaseRecord record) => record.Assessment is null ? "proposal" : "recalculation";

    internal static LocalDate? FirstDateOf(CaseRecord record) => record.Assessment?.First ?? record.Proposal?.Date;

    internal static decimal MaxImpactBp(CaseRecord record) =>
        record.Assessment?.MaxImpactBp ?? DayImpact.MaxBp(record.Proposal?.Effect.Days ?? []);

    private static bool IsWithheld(CaseRecord record) => record.Proposal?.Effect.Method == SimulatedEffect.Withheld;

    private bool Matches(CaseRecord record) =>
        (Status is null || record.Status == Status) && record.Changed > ChangedAfter;
}
