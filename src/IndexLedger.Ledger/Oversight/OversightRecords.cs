using IndexLedger.Engine;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Queries;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Users;

namespace IndexLedger.Ledger.Oversight;

public enum RecordKind
{
    MethodologyReview,
    Consultation,
    Complaint,
}

/// <param name="Date">The day on which it took place.</param>
/// <param name="Party">Who complained, or who was consulted.</param>
/// <param name="Follows">The number of the record that this one answers or closes.</param>
public sealed record OversightRecorded(
    LocalDate Date,
    int Number,
    RecordKind Kind,
    string Text,
    string? Party,
    int? Follows
) : IOversightRecord
{
    bool IOversightRecord.IsMethodologyReview => Kind == RecordKind.MethodologyReview;
}

/// <param name="Date">By default today.</param>
public sealed record KeepRecord(
    Actor Actor,
    string Index,
    RecordKind Kind,
    string Text,
    LocalDate? Date = null,
    string? Party = null,
    int? Follows = null
);

public static class KeepRecordHandler
{
    public static Task<Recorded<int>> Handle(KeepRecord command, LedgerStore ledger, CancellationToken cancellation)
    {
        command.Actor.MustBeStaff("keep a record");
        UserText.Require(command.Text, "text");
        UserText.Check(command.Party, "party");
        var today = ledger.Clock.GetCurrentInstant().InUtc().Date;
        // A day's grace, as the date is later in some places than in UTC.
        if (command.Date > today.PlusDays(1))
        {
            throw new RefusalException(
                $"A record is of something that has happened, and {command.Date:R} is still to come."
            );
        }

        return ledger.WriteAsync<int>(
            command.Actor,
            async view =>
            {
                var index = await IndexRecord.GetAsync(view, command.Index);
                var all = await OversightQuery.AllAsync(view);
                if (
                    command.Follows is { } earlier
                    && !all.Exists(entry => entry.Record.Number == earlier && entry.Index == index.Id)
                )
                {
                    throw new NotFoundException($"{index.Id} has no record {earlier}.");
                }

                var record = new OversightRecorded(
                    command.Date ?? today,
                    all.Count + 1,
                    command.Kind,
                    command.Text,
                    command.Party,
                    command.Follows
                );
                return new(record.Number, [new(Streams.Oversight + index.Id, record)])
                {
                    Watches = [StreamRange.Under(Streams.Oversight)],
                };
            },
            cancellation
        );
    }
}

public sealed record OversightQuery(string? Index = null) : IQuery
{
    public static async Task<List<(string Index, Stamp Stamp, OversightRecorded Record)>> AllAsync(LedgerView view) =>
        (await view.ListAsync(StreamRange.Under(Streams.Oversight))).ConvertAll(recorded =>
            (Streams.IndexOf(recorded.Stamp.Stream), recorded.Stamp, (OversightRecorded)recorded.Data)
        );

    /// <summary>For each index that goes on: a year after its last methodology review, or after it was created.</summary>
    public static Task<Dictionary<string, LocalDate>> ReviewsDueAsync(
        LedgerView view,
        IEnumerable<IndexRecord> indices
    ) => MethodologyReviews.DueDatesAsync(view, indices);

    public static IEnumerable<string> Overdue(Dictionary<string, LocalDate> due, LocalDate today) =>
        MethodologyReviews.DescribeOverdue(due, today);

    public async Task<Report> AnswerAsync(Reading reading)
    {
        reading.Actor.MustBeStaff("read oversight records");
        List<IndexRecord> indices = Index is null
            ? await IndexRecord.AllAsync(reading.View)
            : [await reading.IndexAsync(Index)];
        return Report.Of(
            "Oversight records",
            (await AllAsync(reading.View)).Where(entry => Index is null || entry.Index == Index),
            ("record", Show.Whole, entry => entry.Record.Number),
            ("index", Show.Text, entry => entry.Index),
            ("kind", Show.Text, entry => Words.Name(entry.Record.Kind)),
            ("date", Show.Text, entry => entry.Record.Date),
            ("party", Show.Text, entry => entry.Record.Party),
            ("follows", Show.Whole, entry => entry.Record.Follows),
            ("recorded_by", Show.Text, entry => entry.Stamp.Actor),
            ("text", Show.Text, entry => entry.Record.Text)
        ) with
        {
            Notes = [.. Overdue(await ReviewsDueAsync(reading.View, indices), reading.Today)],
        };
    }
}
