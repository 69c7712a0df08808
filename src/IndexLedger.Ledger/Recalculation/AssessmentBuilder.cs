using IndexLedger.Engine.Calendars;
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
    ReplayRuns corrected
)
{
    /// <param name="runs">A replay that takes in all the days of <paramref name="joined"/>.</param>
    public async Task<Assessment> BuildAsync(JoinedError joined, ReplayRuns runs)
    {
        var span = joined.Span;
        var earlier = CaseRecord.AssessmentsOf(joined.Cases).ToList();

        // What changes with implemented reviews left as they were.
        var days = runs.Replay.PairWith(runs.Kept).FindAll(day => span.Contains(day.Date) && day.DiffersInNumbers());
        var levels = Differences.OfLevels(days);
        bool daysDiffer = days.Count > 0;
        var first = daysDiffer ? days[0].Date : span.First;
        var last = daysDiffer ? days[^1].Date : span.First;
        string? stop = runs.Kept.Stop?.Message;
        bool persists = span.Persists && (daysDiffer || stop is not null);

        // What changes with those reviews run again.
        var rerunDays = corrected.Replay.PairDaysOf(corrected.Rerun);
        var reviews = DifferingReviews(rerunDays, earlier);
        bool reviewsDiffer = reviews.Length > 0 || corrected.Rerun.Stop is not null;

        var nextUnpublished = calendar.NextTradingDayIfKnown(pending.Through) ?? pending.Through.PlusDays(1);
        var soundAfter = persists || last >= pending.Through ? nextUnpublished : calendar.Add(last, 1);
        var causes = await CauseSummary.ReadAsync(view, pending, HoldingsOn(first, runs.Replay));
        var error = new ErrorFound(
            First: first,
            NextUnpublished: nextUnpublished,
            AgeDays: calendar.Days(first, pending.Through).Count(),
            ImpactBp: DayImpact.MaxBp(levels),
            WrongConstituents: days.Exists(day => day.DiffersInConstituents()),
            OnlyActions: causes.AreOnlyActions && joined.Cases.Count == 0
        );
        var judgement = Judge(error, joined, daysDiffer, reviewsDiffer, hasStopped: stop is not null);

        var keptCases = joined.Cases.Where(record => record.Status == CaseStatus.Kept);
        return new Assessment(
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
            MaxImpactIfRerunBp: DayImpact.MaxBp(Differences.OfLevels(rerunDays)),
            Causes: [.. causes.Changes.Union(earlier.SelectMany(other => other.Causes))],
            Reasons: [.. pending.Reasons.Union(earlier.SelectMany(other => other.Reasons))],
            Positions: [.. earlier.SelectMany(other => other.Positions).Union(pending.Positions)],
            RaisedBy: [.. causes.RaisedBy.Union(earlier.SelectMany(other => other.RaisedBy))],
            Verdict: judgement.Verdict,
            VerdictReason: judgement.Reason,
            Quorum: judgement.Quorum,
            Stop: stop,
            Sweeps: [.. keptCases.Select(record => record.Number)]
        );
    }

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
        {
            const string undone = "With the further correction, no published number differs any more.";
            return new Judgement(Verdict.Keep, undone, quorum);
        }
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

    private sealed record Judgement(Verdict Verdict, string Reason, int Quorum)
    {
        public static Judgement ForCommittee(RecalculationPolicy policy, string reason) =>
            new(Verdict.Committee, reason, policy.Quorum);
    }
}
