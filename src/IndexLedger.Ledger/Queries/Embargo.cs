using IndexLedger.Engine.Determinations;
using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Publishing;
using IndexLedger.Ledger.Storage;

namespace IndexLedger.Ledger.Queries;

/// <summary>
/// Pro formas and proposals move markets, so a reader sees one only once the index has published its announcement date.
/// That is judged on the ledger as it is now, whatever position the reader asks at.
/// </summary>
public sealed class Embargo(Reading reading)
{
    public async Task<Func<ReviewDates, bool>> OnReviewsAsync(IndexRecord index)
    {
        if (reading.Actor.IsStaff)
            return _ => true;
        var published = await PublishedAsync(index.Id);
        var calendar = (await Markets.LoadCachedAsync(reading.View, Markets.CalendarStreams)).Calendar(
            index.Rulebook.Calendar
        );
        return review =>
            published >= review.Implementation || published >= index.Terms.AnnouncementOf(review, calendar);
    }

    /// <summary>A reader sees a recalculation once it is decided, and a proposal once it is approved and announced.</summary>
    public async Task<bool> AllowsAsync(CaseRecord record) =>
        reading.Actor.IsStaff
        || record.Status is CaseStatus.Restated or CaseStatus.Kept
        || (
            record.Status == CaseStatus.Approved
            && (record.Proposal?.Announce is not { } date || await PublishedAsync(record.Index) >= date)
        );

    private async Task<LocalDate> PublishedAsync(string index) =>
        (await History.StateAsync(await reading.Ledger.ViewAsync(KnownAt.Now, reading.View.Cancellation), index)).Date;
}
