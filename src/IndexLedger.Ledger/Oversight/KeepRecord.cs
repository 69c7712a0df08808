using IndexLedger.Engine;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Users;

namespace IndexLedger.Ledger.Oversight;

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
        var date = command.Date ?? today;

        // A day's grace, as the date is later in some places than in UTC.
        if (date > today.PlusDays(1))
            throw new RefusalException($"A record is of something that has happened, and {date:R} is still to come.");
        return ledger.WriteAsync(command.Actor, view => DecideAsync(command, date, view), cancellation);
    }

    private static async Task<Decision<int>> DecideAsync(KeepRecord command, LocalDate date, LedgerView view)
    {
        var index = await IndexRecord.GetAsync(view, command.Index);
        var entries = await OversightQuery.AllAsync(view);
        if (
            command.Follows is { } earlier
            && !entries.Exists(entry => entry.Record.Number == earlier && entry.Index == index.Id)
        )
        {
            throw new NotFoundException($"{index.Id} has no record {earlier}.");
        }

        int number = entries.Count + 1;
        var record = new OversightRecorded(date, number, command.Kind, command.Text, command.Party, command.Follows);
        return new Decision<int>(number, [new PendingEvent(Streams.Oversight + index.Id, record)])
        {
            Watches = [StreamRange.Under(Streams.Oversight)],
        };
    }
}
