using IndexLedger.Engine;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Queries;

namespace IndexLedger.Ledger.Oversight;

public sealed record OversightQuery(string? Index = null) : IQuery
{
    public static async Task<List<(string Index, Stamp Stamp, OversightRecorded Record)>> AllAsync(LedgerView view)
    {
        var events = await view.ListAsync(StreamRange.Under(Streams.Oversight));
        return events.ConvertAll(recorded =>
            (Streams.IndexOf(recorded.Stamp.Stream), recorded.Stamp, (OversightRecorded)recorded.Data)
        );
    }

    /// <summary>
    /// For each index that goes on: a year after its last methodology review, or after it was created.
    /// </summary>
    public static Task<Dictionary<string, LocalDate>> ReviewsDueAsync(
        LedgerView view,
        IEnumerable<IndexRecord> indices
    ) => MethodologyReviews.DueDatesAsync(view, indices);

    public static IEnumerable<string> Overdue(Dictionary<string, LocalDate> due, LocalDate today) =>
        MethodologyReviews.DescribeOverdue(due, today);

    public async Task<Report> AnswerAsync(Reading reading)
    {
        reading.Actor.MustBeStaff("read oversight records");
        var indices = await reading.IndexOrAllAsync(Index);
        var entries = (await AllAsync(reading.View)).Where(entry => Index is null || entry.Index == Index);
        var reviewsDue = await ReviewsDueAsync(reading.View, indices);
        var report = Report.Of(
            "Oversight records",
            entries,
            ("record", Show.Whole, entry => entry.Record.Number),
            ("index", Show.Text, entry => entry.Index),
            ("kind", Show.Text, entry => Words.Name(entry.Record.Kind)),
            ("date", Show.Text, entry => entry.Record.Date),
            ("party", Show.Text, entry => entry.Record.Party),
            ("follows", Show.Whole, entry => entry.Record.Follows),
            ("recorded_by", Show.Text, entry => entry.Stamp.Actor),
            ("text", Show.Text, entry => entry.Record.Text)
        );
        return report with { Notes = [.. Overdue(reviewsDue, reading.Today)] };
    }
}
