using IndexLedger.Engine;
using IndexLedger.Ledger.Events;

namespace IndexLedger.Ledger.Cases;

/// <param name="Lapsed">Why it no longer counts: "reopened" or "assessed again".</param>
public sealed record Vote(string Member, Instant At, VoteCast Cast, bool Counts, string? Lapsed = null);

/// <summary>A recalculation case or a proposal: the fold of its stream.</summary>
/// <param name="Changed">The position at which it was last assessed, reopened or proposed.</param>
public sealed record CaseRecord(
    int Number,
    string Index,
    Stamp Opened,
    long Changed,
    CaseStatus Status,
    IReadOnlyList<Vote> Votes
)
{
    public Assessment? Assessment { get; init; }
    public ProposalMade? Proposal { get; init; }
    public (CaseClosed Event, Stamp Stamp)? Closed { get; init; }

    /// <summary>While a restated case is open again for its reviews alone: the figures on which its days were restated.</summary>
    public Assessment? AsRestated { get; init; }

    /// <summary>Each time that it was closed. A notice once given stays on record.</summary>
    public IReadOnlyList<CaseClosed> Notices { get; init; } = [];

    public string Stream => Streams.Case(Index, Number);
    public int Quorum => Assessment?.Quorum ?? Proposal?.Quorum ?? 1;
    public IReadOnlyList<string> RaisedBy => Assessment?.RaisedBy ?? [Opened.Actor];
    public string Summary => Proposal?.Ruling.Describe() ?? Words.Some(Assessment?.Causes ?? [], 1);

    /// <summary>Whether published history still holds its error.</summary>
    public bool IsUnrestated =>
        Assessment is not null && Status is CaseStatus.Open or CaseStatus.Kept && Closed?.Event.MergedInto is null;

    /// <summary>In order of number; of one index, or of all.</summary>
    public static async Task<List<CaseRecord>> AllAsync(LedgerView view, string? index = null)
    {
        var events = await view.ListAsync(
            StreamRange.Under(index is null ? Streams.Cases : $"{Streams.Cases}{index}/")
        );
        var cases = events
            .GroupBy(recorded => recorded.Stamp.Stream)
            .Select(stream => stream.Aggregate(Begin(stream.First().Stamp), Evolve))
            .OrderBy(record => record.Number)
            .ToList();
        // A case that was merged shares the fate of the one that carries it on.
        CaseStatus StatusOf(CaseRecord record) =>
            record.Closed?.Event.MergedInto is { } other
                ? StatusOf(cases.Single(carrier => carrier.Number == other))
                : record.Status;
        return cases.ConvertAll(record => record with { Status = StatusOf(record) });
    }

    public static async Task<CaseRecord> GetAsync(LedgerView view, int number) =>
        (await AllAsync(view)).Find(record => record.Number == number) ?? throw NotFound(number, view);

    public static NotFoundException NotFound(int number, LedgerView view) =>
        new($"There is no case {number} at position {view.Position}. 'indexledger case list' shows them.");

    public static async Task<int> NextNumberAsync(LedgerView view) => (await AllAsync(view)).Count + 1;

    /// <summary>"case 2", or "cases 2, 5".</summary>
    internal static string NameAll(IReadOnlyCollection<int> numbers) =>
        $"{(numbers.Count == 1 ? "case" : "cases")} {string.Join(", ", numbers)}";

    private static CaseRecord Begin(Stamp stamp) =>
        new(
            int.Parse(stamp.Stream.Split('/')[2]),
            Streams.IndexOf(stamp.Stream),
            stamp,
            stamp.Commit,
            CaseStatus.Open,
            []
        );

    private static CaseRecord Evolve(CaseRecord record, RecordedEvent recorded) =>
        recorded.Data switch
        {
            CaseAssessed assessed => record.Afresh(assessed.Assessment, recorded.Stamp, "assessed again") with
            {
                AsRestated = null,
            },
            CaseReopened reopened => record.Afresh(reopened.Assessment, recorded.Stamp, "reopened") with
            {
                AsRestated = record.Status == CaseStatus.Restated ? record.Assessment : null,
            },
            ProposalMade proposal => record with { Proposal = proposal },
            VoteCast vote => record with
            {
                Votes = [.. record.Votes, new(recorded.Stamp.Actor, recorded.Stamp.RecordedAt, vote, Counts: true)],
            },
            CaseClosed closed => record with
            {
                Status = closed.Status,
                Closed = (closed, recorded.Stamp),
                Notices = [.. record.Notices, closed],
                Assessment = record.AsRestated ?? record.Assessment,
                AsRestated = null,
            },
            _ => record,
        };

    private CaseRecord Afresh(Assessment assessment, Stamp stamp, string why) =>
        this with
        {
            Status = CaseStatus.Open,
            Closed = null,
            Assessment = assessment,
            Changed = stamp.Commit,
            Votes = [.. Votes.Select(vote => vote with { Counts = false, Lapsed = vote.Lapsed ?? why })],
        };
}
