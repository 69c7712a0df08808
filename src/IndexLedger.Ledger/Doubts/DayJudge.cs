using IndexLedger.Engine;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Doubts;
using IndexLedger.Engine.Levels;
using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Publishing;
using IndexLedger.Ledger.Shadowing;

namespace IndexLedger.Ledger.Doubts;

/// <summary>
/// Judges an index's days by the engine's checks, its check sources, and the cases whose errors they absorb.
/// </summary>
internal sealed class DayJudge(
    LedgerView view,
    IndexRecord index,
    Calculator calculator,
    CheckValues checks,
    List<CaseRecord> cases
)
{
    // Longer than the trading days for which a check source can be awaited.
    private const int EarlierCheckDays = 31;

    private TieCheck? Tie { get; init; }

    /// <param name="calculator">On a market that holds the days from one date through another.</param>
    public static async Task<DayJudge> LoadAsync(
        LedgerView view,
        IndexRecord index,
        Calculator calculator,
        LocalDate from,
        LocalDate through
    )
    {
        var checks = await LoadChecksAsync(view, from, through);
        return new DayJudge(view, index, calculator, checks, await CaseRecord.AllAsync(view, index.Id))
        {
            Tie = await TieCheck.LoadAsync(view, index.Id, from),
        };
    }

    /// <summary>What the check sources say, as far as the days of a period read it.</summary>
    public static Task<CheckValues> LoadChecksAsync(LedgerView view, LocalDate from, LocalDate through) =>
        CheckSources.LoadAsync(view, from.PlusDays(-EarlierCheckDays), through);

    /// <summary>False for the break of a tie that only warns.</summary>
    public bool MayHold(Doubt doubt) => doubt.Kind != DoubtKind.ShadowBreak || Tie?.Holds == true;

    /// <summary>Ask about the days in order.</summary>
    public List<Doubt> DoubtsOf(IndexDay day)
    {
        var doubts = calculator.Doubts(day, checks);
        if (AbsorbedOn(day) is { } absorbed && DoubtOf(absorbed, day) is { } doubt)
            doubts.Insert(0, doubt);

        if (Tie?.DoubtOf(day, calculator.Pricing.Calendar) is { } ofTie)
            doubts.Add(ofTie);
        return doubts;
    }

    /// <summary>Why the day may not be published until the committee has voted; null where it may.</summary>
    public async Task<string?> VoteAwaitedByAsync(IndexDay day)
    {
        if (AbsorbedOn(day) is not { Undecided.Count: > 0, SizeBp: > 0 } absorbed)
            return null;

        // Many small errors must not add up to a large one.
        var recent = await History.DaysAsync(view, index.Id, day.Date.PlusMonths(-1), day.Date);
        var earlier = recent
            .Select(published => AbsorbedOn(published.Day))
            .OfType<Absorbed>()
            .Where(other => other is { Undecided.Count: > 0, SizeBp: > 0 })
            .ToList();
        decimal totalBp = absorbed.SizeBp + earlier.Sum(other => other.SizeBp);
        if (totalBp <= SecondPersonAboveBp(day))
            return null;

        var earlierCases = earlier.SelectMany(other => other.Undecided).DistinctBy(record => record.Number).ToList();
        string others = earlier.Count == 0 ? "" : $", and with {NameAll(earlierCases)} {totalBp:#,0.##} bp in a month";
        return $"{day.Date:R} would absorb {absorbed.SizeBp:#,0.##} bp of {NameAll(absorbed.Undecided)}{others}, "
            + "which is above "
            + $"{SecondPersonAboveBp(day)} bp and waits for a vote. The committee may approve (restate), "
            + "reject (keep history, and absorb it) or withdraw the correction.";
    }

    private static string NameAll(List<CaseRecord> records) =>
        CaseRecord.NameAll(records.ConvertAll(record => record.Number));

    private decimal SecondPersonAboveBp(IndexDay day) =>
        index.Terms.RulebookOn(day.Date).Recalculation.SecondPersonAboveBp;

    private Absorbed? AbsorbedOn(IndexDay day)
    {
        if (day.Determinations.OfType<ErrorAbsorbed>().FirstOrDefault() is not { } error)
            return null;

        var named = cases.FindAll(record => error.Cases.Contains(record.Number));
        decimal rebasingBp = Math.Round(CaseRecord.AssessmentsOf(named).Max(assessed => assessed.RebasingBp) ?? 0, 2);
        return new Absorbed(Absorption.SizeBp(day.Before, error) + rebasingBp, named);
    }

    /// <summary>An absorbed error is as plausible as the correction behind it.</summary>
    private Doubt? DoubtOf(Absorbed absorbed, IndexDay day)
    {
        var errors = CaseRecord.AssessmentsOf(absorbed.Cases).ToList();
        string? sign = errors.SelectMany(error => error.Doubts ?? []).FirstOrDefault();
        bool isLargeAndUnjudged =
            absorbed.SizeBp > SecondPersonAboveBp(day) && errors.Exists(error => error.Doubts is null);
        bool isMaterial = absorbed.SizeBp >= index.Terms.RulebookOn(day.Date).Checks.MinImpactBp;
        if (!isMaterial || (sign is null && !isLargeAndUnjudged))
            return null;

        string named = NameAll(absorbed.Cases);
        string text =
            $"The level absorbs the error of {named}, whose correction may itself be wrong. "
            + (sign is null ? "" : $"{sign} ")
            + "The committee can withdraw a wrong correction.";
        return new Doubt(day.Date, DoubtKind.AbsorbedError, Id: null, absorbed.SizeBp, DoubtMeasure.Level, text)
        {
            Evidence = [$"{Words.Name(DoubtKind.AbsorbedError)} {named} {absorbed.SizeBp}"],
        };
    }

    private sealed record Absorbed(decimal SizeBp, List<CaseRecord> Cases)
    {
        public List<CaseRecord> Undecided =>
            Cases.FindAll(record => record.Status == CaseStatus.Open || record.IsKeptByPolicy);
    }
}
