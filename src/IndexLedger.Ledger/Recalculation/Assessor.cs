using IndexLedger.Engine.Calendars;
using IndexLedger.Engine.Governance;
using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Publishing;

namespace IndexLedger.Ledger.Recalculation;

/// <summary>Replays one index on corrected facts, opens or reassesses a case, and applies the policy. It records nothing itself.</summary>
internal sealed class Assessor
{
    private readonly LedgerView view;
    private readonly IndexRecord index;
    private readonly Markets markets;
    private readonly PendingCorrections pending;
    private readonly List<CaseRecord> cases;
    private readonly TradingCalendar calendar;

    private Assessor(
        LedgerView view,
        IndexRecord index,
        Markets markets,
        PendingCorrections pending,
        List<CaseRecord> cases,
        TradingCalendar calendar
    ) =>
        (this.view, this.index, this.markets, this.pending, this.cases, this.calendar) = (
            view,
            index,
            markets,
            pending,
            cases,
            calendar
        );

    private Publisher Publisher => new(view, index, markets);

    /// <returns>What to record; nothing where no correction waits.</returns>
    public static async Task<List<PendingEvent>> AssessAsync(LedgerView view, IndexRecord index, Markets markets)
    {
        if (await PendingCorrections.FindAsync(view, index) is not { } pending)
            return [];
        var calendar = await new Publisher(view, index, markets).CalendarAsync();
        var assessor = new Assessor(view, index, markets, pending, await CaseRecord.AllAsync(view, index.Id), calendar);
        return
        [
            .. await assessor.DecideAsync(),
            new(Streams.Assessed(index.Id), new CorrectionsAssessed(view.Position)),
        ];
    }

    private async Task<List<PendingEvent>> DecideAsync()
    {
        var runs = await Runs.MakeAsync(
            await Replay.LoadAsync(view, index.Id, Replay.SoundStart(pending.Since, cases), pending.Through),
            Publisher
        );
        var unrestated = cases.FindAll(record => record.IsUnrestated && record.Assessment?.SoundAfter >= pending.Since);
        if (unrestated.Count == 0 && runs.SpanAgainst(runs.Replay.Published, runs.Replay.Published) is null)
            return [];

        // Against a replay on the facts as they were, so that an older error or a newer engine is not laid at this correction's door.
        var before = await Runs.MakeAsync(runs.Replay, new(view.At(pending.Assessed), index, markets.Earlier));
        if (runs.SpanAgainst(before.Kept.Days, before.Rerun.Days) is not { } own)
            return [];

        var (span, joined) = own.Entangle(cases, []);
        var assessment = await AssessAsync(span, joined, runs);
        // Approving an open case that persists would restate all later days, so a later error that waits for a vote joins it.
        var earlierOpen = cases.FindAll(record =>
            record is { IsUnrestated: true, Status: CaseStatus.Open, Assessment.Persists: true }
            && !joined.Contains(record)
        );
        if (earlierOpen.Count > 0 && assessment.Verdict != Verdict.Restate)
        {
            (span, joined) = span.Entangle(cases, earlierOpen);
            assessment = await AssessAsync(span, joined, runs);
        }

        var open = joined.FindAll(record => record.Status == CaseStatus.Open);
        int number = open.Count > 0 ? open[0].Number : await CaseRecord.NextNumberAsync(view);
        var closing = new CaseClosing(view, index, number, assessment, [.. cases.Except(open)]);
        return
        [
            new(Streams.Case(index.Id, number), new CaseAssessed(assessment.First, assessment)),
            .. open.Skip(1)
                .Select(other => new PendingEvent(
                    other.Stream,
                    new CaseClosed(
                        assessment.Through,
                        CaseStatus.Kept,
                        $"Case {other.Number} goes on as case {number}.",
                        MergedInto: number
                    )
                )),
            .. assessment.Verdict switch
            {
                Verdict.Restate => await closing.RestateAsync(Publisher, rerunReviews: false),
                Verdict.Keep => [closing.Keep()],
                _ => [],
            },
        ];
    }

    private async Task<Assessment> AssessAsync(Span span, List<CaseRecord> joined, Runs first)
    {
        var earlier = joined.Select(record => record.Assessment).OfType<Assessment>().ToList();
        var since = earlier.Select(error => error.Since).Append(pending.Since).Min();
        var runs = cases.Exists(record => record.IsUnrestated)
            ? await Runs.MakeAsync(
                await Replay.LoadAsync(view, index.Id, Replay.SoundStart(span.First, cases), pending.Through),
                Publisher
            )
            : first;
        var days = Differences
            .Pair(runs.Replay.Published, runs.Kept.Days)
            .FindAll(day =>
                span.First <= day.Date
                && (span.Persists || day.Date <= span.Last)
                && (runs.Kept.Stop is null || day.Now is not null)
                && day.DiffersInNumbers()
            );
        var rerun = Differences.Pair(first.Replay.Published, first.Rerun.Days).FindAll(day => day.Now is not null);
        var (levels, reviews) = (Differences.OfLevels(days), Differences.OfReviews(rerun));
        reviews =
        [
            .. earlier
                .SelectMany(error => error.Reviews)
                .Where(review => review.Date < rerun.Select(day => day.Date).FirstOrDefault(pending.Through))
                .Concat(reviews)
                .DistinctBy(review => review.Date),
        ];

        var (from, last) = days.Count > 0 ? (days[0].Date, days[^1].Date) : (span.First, span.First);
        var next = calendar.Knows(pending.Through.PlusDays(14))
            ? calendar.Add(pending.Through, 1)
            : pending.Through.PlusDays(1);
        var (changes, raisedBy, onlyActions) = await pending.DescribeAsync(
            view,
            [
                .. runs
                    .Replay.Published.Where(day => day.Date == from)
                    .SelectMany(day => day.AtClose().Basket.Holdings)
                    .Select(holding => holding.Id),
            ]
        );
        var error = new ErrorFound(
            from,
            next,
            calendar.Days(from, pending.Through).Count(),
            DayImpact.MaxBp(levels),
            days.Exists(day => day.DiffersInConstituents()),
            onlyActions && joined.Count == 0
        );
        string? stop = runs.Kept.Stop?.Message;
        var (verdict, why, quorum) = Judge(
            error,
            days.Count > 0,
            reviews.Length > 0 || first.Rerun.Stop is not null,
            stop,
            joined
        );
        bool persists = span.Persists && (days.Count > 0 || stop is not null);

        return new(
            since,
            from,
            last,
            pending.Through,
            persists || last >= pending.Through ? next : calendar.Add(last, 1),
            persists,
            levels,
            error.ImpactBp,
            error.WrongConstituents,
            error.AgeDays,
            reviews,
            DayImpact.MaxBp(Differences.OfLevels(rerun)),
            [.. changes.Concat(earlier.SelectMany(other => other.Causes)).Distinct()],
            [.. pending.Reasons.Concat(earlier.SelectMany(other => other.Reasons)).Distinct()],
            [
                .. earlier
                    .SelectMany(other => other.Positions)
                    .Concat(pending.Causes.Select(cause => cause.Stamp.Commit))
                    .Distinct(),
            ],
            [.. raisedBy.Concat(earlier.SelectMany(other => other.RaisedBy)).Distinct()],
            verdict,
            why,
            quorum,
            stop,
            [.. joined.Where(record => record.Status == CaseStatus.Kept).Select(record => record.Number)]
        );
    }

    private (Verdict, string, int) Judge(
        ErrorFound error,
        bool daysDiffer,
        bool reviewsDiffer,
        string? stop,
        List<CaseRecord> joined
    )
    {
        var policy = index.Terms.RulebookOn(pending.Through).Recalculation;
        var (verdict, why, quorum) = policy.Judge(error);
        if (stop is not null)
        {
            return (
                Verdict.Committee,
                "The corrected facts allow no replay. Supply what is missing, or the committee may keep history.",
                policy.Quorum
            );
        }

        if (!daysDiffer && !reviewsDiffer)
            return (Verdict.Keep, "With the further correction, no published number differs any more.", quorum);
        if (!daysDiffer && verdict != Verdict.Keep)
        {
            return (
                Verdict.Committee,
                "Only implemented reviews would differ, and only the committee may have them run again.",
                policy.Quorum
            );
        }

        return
            joined.Find(record => record is { Status: CaseStatus.Kept, Votes.Count: > 0 }) is { } kept
            && verdict == Verdict.Restate
            ? (
                Verdict.Committee,
                $"Restating would also change days that the committee kept under case {kept.Number}, so it decides.",
                policy.Quorum
            )
            : (verdict, why, quorum);
    }
}
