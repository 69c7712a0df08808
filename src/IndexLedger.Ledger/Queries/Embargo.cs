using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Governance;
using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Publishing;
using IndexLedger.Ledger.Storage;

namespace IndexLedger.Ledger.Queries;

/// <summary>
/// All that a reader may not know yet. Pro formas, rulings and undecided cases move markets, so a reader sees each only
/// once it is announced or decided. Queries get indices, cases and days from a <see cref="Reading"/>, which passes them
/// through here.
/// </summary>
/// <remarks>Announcements are judged on the ledger as it is now, whatever position the reader asks at.</remarks>
public sealed class Embargo(Reading reading)
{
    /// <summary>Those of which some are public.</summary>
    internal static readonly Type[] PublicEventTypes =
    [
        typeof(LevelPublished),
        typeof(LevelRetracted),
        typeof(DivisorChanged),
        typeof(ActionApplied),
        typeof(BasketReconstituted),
        typeof(CaseClosed),
    ];

    private bool IsStaff => reading.Actor.IsStaff;

    /// <returns>Whether this reader may see a review.</returns>
    public async Task<Func<ReviewDates, bool>> OnReviewsAsync(IndexRecord index)
    {
        var announced = await AnnouncedReviewsAsync(index.Id);
        return review => announced(review) is not null;
    }

    /// <summary>A reader sees a recalculation once it is decided, and a proposal once approved and announced.</summary>
    public async Task<bool> AllowsAsync(CaseRecord record) => IsStaff || await DecidedAsync(record) is not null;

    /// <summary>
    /// What has taken effect. Pro formas and rulings are announced through their own routes, when their day comes.
    /// </summary>
    internal static bool IsPublic(RecordedEvent recorded) =>
        recorded.Data switch
        {
            ActionApplied { Review: not null } => false,
            CaseClosed { Status: CaseStatus.Approved or CaseStatus.Rejected } or CaseClosed { MergedInto: not null } =>
                false,
            _ => PublicEventTypes.Contains(recorded.Data.GetType()),
        };

    /// <returns>
    /// A review's dates as this reader knows them, without any move that is not announced; null where it is not.
    /// </returns>
    internal async Task<Func<ReviewDates, ReviewDates?>> AnnouncedReviewsAsync(string id)
    {
        if (IsStaff)
            return review => review;

        var whole = await IndexRecord.GetAsync(reading.View, id);
        var index = await VisibleAsync(whole);
        var hiddenMoves = whole.Rulings.Except(index.Rulings).OfType<ReviewMove>().Reverse().ToList();
        var lastPublished = await LastPublishedAsync(id);
        var calendar = await reading.CalendarAsync(index);
        return review =>
        {
            var known = hiddenMoves.Aggregate(review, (dates, move) => IsAsMovedBy(move, dates) ? move.Was : dates);
            bool isAnnounced =
                lastPublished >= known.Implementation || lastPublished >= index.Terms.AnnouncementOf(known, calendar);
            return isAnnounced ? known : null;
        };
    }

    /// <summary>Without the rulings that are not announced.</summary>
    internal async Task<IndexRecord> VisibleAsync(IndexRecord index)
    {
        if (IsStaff || !index.HasAdoptedRulings)
            return index;

        var lastPublished = await LastPublishedAsync(index.Id);
        var cases = await CaseRecord.AllAsync(reading.View, index.Id);
        return index.Without([
            .. cases.Where(record => record.Proposal?.Announce > lastPublished).Select(record => record.Number),
        ]);
    }

    /// <summary>Those of some cases that this reader sees, as far as they see each.</summary>
    internal async Task<List<CaseRecord>> VisibleAsync(List<CaseRecord> cases)
    {
        if (IsStaff)
            return cases;

        List<CaseRecord> decided = [];
        foreach (var record in cases)
        {
            if (await DecidedAsync(record) is { } asDecided)
                decided.Add(asDecided);
        }

        var numbers = decided.Select(record => record.Number).ToHashSet();
        return decided.ConvertAll(record =>
            record with
            {
                Proposal = ForReaders(record.Proposal),
                Assessment = ForReaders(record.Assessment, numbers),
            }
        );
    }

    /// <summary>A day that absorbs an error cites only the cases that this reader can open.</summary>
    internal async Task<List<DaySummary>> VisibleAsync(string index, List<DaySummary> days)
    {
        if (IsStaff || !days.Exists(day => day.Absorbs is not null))
            return days;

        var citable = await CitableAsync(index);
        return days.ConvertAll(day => day.Absorbs is { } cases ? day with { Absorbs = citable(cases) } : day);
    }

    internal async Task<ErrorAbsorbed> VisibleAsync(string index, ErrorAbsorbed absorbed)
    {
        var citable = await CitableAsync(index);
        return absorbed with { Cases = citable(absorbed.Cases) };
    }

    /// <summary>A simulation holds future baskets, and levels that are not published.</summary>
    private static ProposalMade? ForReaders(ProposalMade? proposal)
    {
        if (proposal is null)
            return null;

        var rules = proposal.Effect.Amendment is { } amendment
            ? new AmendmentEffect(amendment.Changes, amendment.Diff)
            : null;
        return proposal with
        {
            Effect = new SimulatedEffect(SimulatedEffect.Withheld, Days: [], Baskets: []) { Amendment = rules },
        };
    }

    private static bool IsAsMovedBy(ReviewMove move, ReviewDates dates) =>
        (dates.Scheduled, dates.Implementation) == (move.Now.Scheduled, move.Now.Implementation);

    private static Assessment? ForReaders(Assessment? error, HashSet<int> visibleCases) =>
        error is null
            ? null
            : error with
            {
                Causes = error.ChangesOnlyWhatIsComing() ? [] : error.Causes,
                Reasons = error.ChangesOnlyWhatIsComing() ? [] : error.Reasons,
                Doubts = null,
                Sweeps = error.Sweeps?.Where(visibleCases.Contains).ToArray(),
                SweepsIfRerun = null,
            };

    /// <summary>A case that is open again stays as it was last decided: what readers were told stays told.</summary>
    private async Task<CaseRecord?> DecidedAsync(CaseRecord record) =>
        record.Status switch
        {
            CaseStatus.Open => record.LastDecided,
            CaseStatus.Rejected => null,
            _ when record.Proposal?.Announce is { } announcement => await LastPublishedAsync(record.Index)
            >= announcement
                ? record
                : null,
            _ => record,
        };

    private async Task<Func<int[], int[]>> CitableAsync(string index)
    {
        var visible = await reading.CasesAsync(index);
        return cases => Array.FindAll(cases, number => visible.Exists(record => record.Number == number));
    }

    private async Task<LocalDate> LastPublishedAsync(string index)
    {
        var view = reading.IsAsReaderThen
            ? reading.View
            : await reading.Ledger.ViewAsync(KnownAt.Now, reading.View.Cancellation);
        var lastStanding = await History.PublishedThroughAsync(view, index);

        // What was announced with a day stays announced if the day is retracted.
        var retracted = await History.RetractedAfterAsync(view, index, lastStanding);
        return retracted.LastOrDefault(defaultValue: lastStanding);
    }
}
