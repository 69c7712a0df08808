using IndexLedger.Engine;
using IndexLedger.Engine.Calendars;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Doubts;
using IndexLedger.Engine.Governance;
using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Publishing;

namespace IndexLedger.Ledger.Recalculation;

/// <summary>Measures an error, and asks the index's policy what to do about it.</summary>
/// <param name="corrected">The replay from where the pending corrections have effect.</param>
internal sealed class AssessmentBuilder(
    LedgerView view,
    IndexRecord index,
    PendingCorrections pending,
    TradingCalendar calendar,
    ReplayRuns corrected,
    List<CaseRecord> cases
)
{
    public const string Undone = "With the further correction, no published number differs any more.";

    private const int MostDoubtsKept = 5;

    // An impact of exactly the limit must not cross it by rounding in the last digits of a level.
    private const int ComparedDecimals = 8;

    /// <param name="runs">A replay that takes in all the days of <paramref name="joined"/>.</param>
    public async Task<Assessment> BuildAsync(JoinedError joined, ReplayRuns runs)
    {
        var span = joined.Span;
        var earlier = CaseRecord.AssessmentsOf(joined.Cases).ToList();

        // What changes with implemented reviews left as they were.
        var days = runs.Replay.PairWith(runs.Kept).FindAll(day => span.Contains(day.Date) && day.DiffersInNumbers());
        var levels = Differences.OfLevels(await Baselines.WithRetractedLevelsAsync(view, index, days));
        bool daysDiffer = days.Count > 0;
        var first = daysDiffer ? days[0].Date : span.First;
        var last = daysDiffer ? days[^1].Date : span.First;
        string? stop = runs.Kept.Stop?.Message;
        bool persists = span.Persists && (daysDiffer || stop is not null);

        // What changes with those reviews run again.
        var rerunDays = corrected.Replay.PairDaysOf(corrected.Rerun);
        var rerunLevels = Differences.OfLevels(await Baselines.WithRetractedLevelsAsync(view, index, rerunDays));
        var reviews = DifferingReviews(rerunDays, earlier);
        bool reviewsDiffer = reviews.Length > 0 || corrected.Rerun.Stop is not null;

        var nextUnpublished = calendar.NextTradingDayIfKnown(pending.Through) ?? pending.Through.PlusDays(1);
        var soundAfter = persists || last >= pending.Through ? nextUnpublished : calendar.Add(last, 1);
        var causes = await CauseSummary.ReadAsync(view, pending, HoldingsOn(first, runs.Replay));
        var error = new ErrorFound(
            First: first,
            NextUnpublished: nextUnpublished,
            AgeDays: AgeDays(first) + await RetractedDaysAsync(days),
            ImpactBp: DayImpact.MaxBp(levels),
            WrongConstituents: days.Exists(day => day.DiffersInConstituents()),
            OnlyActions: causes.AreOnlyActions && joined.Cases.Count == 0
        );
        bool joinsOlderError = first < joined.OwnFirst;
        if (joinsOlderError)
            error = error with { Subject = SubjectBehind(joined.OwnFirst) };
        var judgement = Judge(error, joined, daysDiffer, reviewsDiffer, hasStopped: stop is not null);

        var doubts = NewDoubts(days, runs.Kept, causes, earlier);
        if (judgement.Verdict == Verdict.Restate)
            judgement = Limit(judgement, doubts);
        if (judgement.Verdict == Verdict.Restate)
        {
            judgement = Limit(
                judgement,
                await Baselines.DistanceBpAsync(view, index, [.. days.Select(day => day.Now).OfType<IndexDay>()])
            );
        }

        var keptCases = joined.Cases.Where(record => record.Status == CaseStatus.Kept);
        var assessment = new Assessment(
            Since: earlier.Select(other => other.Since).Append(pending.Since).Min(),
            First: first,
            Last: last,
            Through: pending.Through,
            SoundAfter: soundAfter,
            Persists: persists,
            Days: levels,
            MaxImpactBp: error.ImpactBp,
            WrongConstituents: error.WrongConstituents,
            AgeDays: error.AgeDays,
            Reviews: reviews,
            MaxImpactIfRerunBp: DayImpact.MaxBp(rerunLevels),
            Causes: [.. causes.Changes.Union(earlier.SelectMany(other => other.Causes))],
            Reasons: [.. pending.Reasons.Union(earlier.SelectMany(other => other.Reasons))],
            Positions: [.. earlier.SelectMany(other => other.Positions).Union(pending.Positions)],
            RaisedBy: [],
            Verdict: judgement.Verdict,
            VerdictReason: judgement.Reason,
            Quorum: judgement.Quorum,
            Stop: stop,
            Sweeps: [.. keptCases.Select(record => record.Number)]
        )
        {
            Doubts = [.. doubts.Take(MostDoubtsKept).Select(Dated)],
            SweepsIfRerun = SweptByRerun(joined),
            RebasingBp = days.LastOrDefault()?.RebasingBp(),
        };
        return assessment.RaisedAlsoBy(causes.RaisedBy.Concat(joined.Cases.SelectMany(record => record.Raisers)));
    }

    /// <summary>A rerun goes on through the last published day.</summary>
    private int[] SweptByRerun(JoinedError joined)
    {
        var others = cases.Where(record =>
            record.IsUnrestated && !(record.Status == CaseStatus.Open && joined.Cases.Contains(record))
        );
        return
        [
            .. others
                .Where(record => record.Assessment?.First > corrected.Replay.Start.Date)
                .Select(record => record.Number),
        ];
    }

    private int AgeDays(LocalDate first) => calendar.Days(first, pending.Through).Count();

    /// <summary>A closure takes days off the calendar, which must not make an error younger.</summary>
    private async Task<int> RetractedDaysAsync(List<DayPair> days) =>
        days.Count(day => day.Now is null && !calendar.IsOpen(day.Date))
        + (
            await History.RetractedAfterAsync(view, index.Id, await History.PublishedThroughAsync(view, index.Id))
        ).Count;

    /// <summary>
    /// The policy goes by the oldest day that would be restated, which is not the age of the latest error.
    /// </summary>
    private string SubjectBehind(LocalDate ownFirst) =>
        $"The latest error is {Words.Count(AgeDays(ownFirst), "trading day")} old, "
        + "but cannot be restated apart from an earlier one, which";

    /// <summary>Those about the changed facts, and those of earlier assessments that still hold.</summary>
    private static List<Doubt> NewDoubts(
        List<DayPair> days,
        Run corrected,
        CauseSummary causes,
        List<Assessment> earlier
    )
    {
        var stillOpen = earlier.SelectMany(error => error.Doubts ?? []).ToHashSet();
        bool IsAboutChange(Doubt doubt) =>
            doubt.Kind == DoubtKind.BasketTurnover
            || causes.Subjects.Overlaps(doubt.Subjects())
            || stillOpen.Contains(Dated(doubt));

        List<Doubt> found = [];
        foreach (var (_, was, now) in days)
        {
            if (now is null || corrected.Calculator is not { } calculator)
                continue;

            var doubts = calculator.Doubts(now).FindAll(IsAboutChange);
            var before = doubts.Count > 0 && was is not null ? calculator.Doubts(was) : [];
            var known = before.SelectMany(doubt => doubt.Evidence).ToHashSet();
            found.AddRange(doubts.Where(doubt => !doubt.IsCoveredBy(known)));
        }

        return found;
    }

    private static string Dated(Doubt doubt) => $"{doubt.Date:R}: {doubt.Text}";

    /// <summary>Those that the rerun shows, after those that earlier cases found before it begins.</summary>
    private BasketImpact[] DifferingReviews(List<DayPair> rerunDays, List<Assessment> earlier)
    {
        var rerunStart = rerunDays.Count > 0 ? rerunDays[0].Date : pending.Through;
        var beforeRerun = earlier.SelectMany(error => error.Reviews).Where(review => review.Date < rerunStart);
        return [.. beforeRerun.Concat(Differences.OfReviews(rerunDays)).DistinctBy(review => review.Date)];
    }

    private static HashSet<string> HoldingsOn(LocalDate date, Replay replay)
    {
        var day = replay.Published.Find(published => published.Date == date);
        return day is null ? [] : [.. day.AtClose().Basket.Holdings.Select(holding => holding.Id)];
    }

    /// <summary>The policy's verdict, but for what only the committee may decide.</summary>
    private Judgement Judge(ErrorFound error, JoinedError joined, bool daysDiffer, bool reviewsDiffer, bool hasStopped)
    {
        var policy = index.Terms.RulebookOn(pending.Through).Recalculation;
        var (verdict, reason, quorum) = policy.Judge(error);
        if (hasStopped)
        {
            return Judgement.ForCommittee(
                policy,
                "The corrected facts allow no replay. Supply what is missing, or the committee may keep history."
            );
        }
        if (!daysDiffer && !reviewsDiffer)
            return new Judgement(Verdict.Keep, Undone, quorum);
        if (!daysDiffer && verdict != Verdict.Keep)
        {
            return Judgement.ForCommittee(
                policy,
                "Only implemented reviews would differ, and only the committee may have them run again."
            );
        }

        var keptByVote = joined.Cases.Find(record => record.Status == CaseStatus.Kept && record.Votes.Count > 0);
        if (verdict == Verdict.Restate && keptByVote is not null)
        {
            return Judgement.ForCommittee(
                policy,
                $"Restating would also change days that the committee kept under case {keptByVote.Number}, "
                    + "so it decides."
            );
        }
        return new Judgement(verdict, reason, quorum);
    }

    /// <summary>A wrong share count moves the level little, and the weights without limit.</summary>
    private Judgement Limit(Judgement toRestate, List<Doubt> doubts)
    {
        decimal limitBp = index.Terms.RulebookOn(pending.Through).Recalculation.SecondPersonAboveBp;
        if (doubts.Find(doubt => doubt.ImpactBp > limitBp) is not { } large)
            return toRestate;

        string reason =
            $"The policy would restate at once, but the correction is itself in doubt, by {large.SizeInWords()}, "
            + $"and above {limitBp} bp takes a second person.";
        return new Judgement(Verdict.Committee, reason, Quorum: 1);
    }

    private Judgement Limit(Judgement toRestate, decimal cumulativeBp)
    {
        decimal limitBp = index.Terms.RulebookOn(pending.Through).Recalculation.SecondPersonAboveBp;
        if (Math.Round(cumulativeBp, ComparedDecimals) <= limitBp)
            return toRestate;

        string reason =
            $"The policy would restate at once, but with earlier corrections a level would be {cumulativeBp:0.##} "
            + "bp from "
            + $"what was first published or last approved, and above {limitBp} bp takes a second person.";
        return new Judgement(Verdict.Committee, reason, Quorum: 1);
    }

    private sealed record Judgement(Verdict Verdict, string Reason, int Quorum)
    {
        public static Judgement ForCommittee(RecalculationPolicy policy, string reason) =>
            new(Verdict.Committee, reason, policy.Quorum);
    }
}
