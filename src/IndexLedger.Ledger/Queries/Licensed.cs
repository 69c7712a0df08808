using IndexLedger.Engine.Determinations;
using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Publishing;
using IndexLedger.Ledger.Users;

namespace IndexLedger.Ledger.Queries;

/// <summary>
/// What a reader's licence covers. The rest does not exist for them: it is left out of lists, and asking for it is
/// answered as for something that was never there.
/// </summary>
/// <remarks>The licence is that of today, whatever position the reader asks at.</remarks>
internal sealed class Licensed(Reading reading)
{
    public const string NothingHeld = "Your licence covers no index. It may have ended.";

    private const string CauseMark = " Cause: ";

    /// <summary>False for staff, and for a reader with no licence, who have every index.</summary>
    public bool IsLimited => reading.Actor.Licence is not null;

    public bool HasLevels(string index) => ContentOf(index) is not null;

    public bool HasConstituents(string index) => ContentOf(index) == Content.Constituents;

    /// <summary>Whether the parts of a day's move may be shown. Those of a derived series are other indices.</summary>
    public bool HasWorking(IndexRecord index) => HasConstituents(index.Id) && index.Rulebook.Underlyings.All(HasLevels);

    public void RequireConstituents(string index)
    {
        if (!HasConstituents(index))
            throw new NotFoundException($"Your licence for {index} has its levels alone.");
    }

    /// <returns>A public event as far as it is licensed; null where none of it is.</returns>
    public RecordedEvent? Trim(RecordedEvent recorded)
    {
        if (!IsLimited)
            return recorded;

        object? data = (ContentOf(Streams.IndexOf(recorded.Stamp.Stream)), recorded.Data) switch
        {
            (null, _) => null,
            (_, CaseClosed closed) => Trim(closed),
            (Content.Constituents, _) or (_, LevelRetracted) => recorded.Data,
            (_, LevelPublished level) => level with { Marks = null, Dividends = null },
            _ => null,
        };
        return data is null ? null : RecordedEvent.FromData(recorded.Stamp, recorded.Hash, data);
    }

    /// <summary>
    /// One import can correct the data of many indices, and its reason and the votes can speak of them all. So a case
    /// keeps its figures, and only the causes that concern a licensed constituent.
    /// </summary>
    public async Task<List<CaseRecord>> TrimAsync(List<CaseRecord> cases)
    {
        if (!IsLimited)
            return cases;

        List<CaseRecord> trimmed = [];
        foreach (var record in cases.Where(Covers))
        {
            trimmed.Add(
                record with
                {
                    Votes = [],
                    Notices = [.. record.Notices.Select(Trim)],
                    Closed = record.Closed is { } closed ? (Trim(closed.Event), closed.Stamp) : null,
                    Assessment = record.Assessment is { } error ? await TrimAsync(error, record.Index) : null,
                    AsRestated = null,
                }
            );
        }
        return trimmed;
    }

    /// <summary>The other candidates would give away vendors' data, and the basket of a parent index.</summary>
    public ReviewHeld Trim(ReviewHeld held, Basket basket)
    {
        bool IsConstituent(CandidateRecord candidate) =>
            candidate.Current || candidate.Outcome == Outcome.Selected || basket.Find(candidate.Id) is not null;

        return IsLimited ? held with { Candidates = Array.FindAll(held.Candidates, IsConstituent) } : held;
    }

    private static CaseClosed Trim(CaseClosed closed)
    {
        string number = closed.Notice.Split(':')[0];
        string notice = closed.Status switch
        {
            CaseStatus.Approved => closed.Notice,
            CaseStatus.Withdrawn => $"{number}: the committee has ruled that the correction was itself wrong.",
            _ => closed.Notice.Split(CauseMark)[0],
        };
        return closed with { Notice = notice };
    }

    private Content? ContentOf(string index) =>
        reading.Actor.Licence is { } licence ? licence.ContentOf(index, reading.Today) : Content.Constituents;

    private bool Covers(CaseRecord record)
    {
        bool isOfConstituents = record.Proposal?.Ruling.Concerns() is not null;
        return isOfConstituents ? HasConstituents(record.Index) : HasLevels(record.Index);
    }

    private async Task<Assessment> TrimAsync(Assessment error, string index)
    {
        bool hasConstituents = HasConstituents(index);
        var first = hasConstituents ? await History.LastAsync(reading.View, index, error.First) : null;
        Holding[] held = first is null ? [] : [.. first.Day.Before.Basket.Holdings, .. first.Day.After.Basket.Holdings];
        bool IsOfAConstituent(string cause) =>
            held.Any(holding => cause.Contains($" of {holding.Id} on ", StringComparison.Ordinal));

        var causes = error.Causes.Where(IsOfAConstituent).ToList();
        if (causes.Count < error.Causes.Length)
            causes.Add(causes.Count == 0 ? "an input was corrected" : "other inputs were corrected");
        return error with
        {
            Causes = [.. causes],
            Reasons = [],
            Reviews = [],
            Stop = error.Stop is null ? null : "the corrected inputs do not allow one",
        };
    }
}
