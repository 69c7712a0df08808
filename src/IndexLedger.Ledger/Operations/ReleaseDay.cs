using IndexLedger.Engine;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Users;

namespace IndexLedger.Ledger.Operations;

/// <summary>An operator's word that a held day is right as it stands.</summary>
public sealed record ReleaseDay(Actor Actor, string Index, LocalDate Date, string Reason);

public static class ReleaseDayHandler
{
    public static Task<Recorded<DayReleased>> Handle(
        ReleaseDay command,
        LedgerStore ledger,
        CancellationToken cancellation
    )
    {
        command.Actor.MustBe(Role.Operator, "release a held day");
        UserText.Require(command.Reason, "reason");
        return ledger.WriteAsync(command.Actor, view => DecideAsync(command, view), cancellation);
    }

    private static async Task<Decision<DayReleased>> DecideAsync(ReleaseDay command, LedgerView view)
    {
        var index = await IndexRecord.GetAsync(view, command.Index);
        var hold = await Hold.FindAsync(view, index.Id);
        if (hold is null || hold.Held.Date != command.Date)
        {
            throw new NotFoundException(
                $"{command.Index} has no hold on {command.Date:R}. 'indexledger holds' lists those that stand."
            );
        }
        if (!hold.Held.CanBeReleased)
        {
            string reasons = string.Join(" ", hold.Held.Reasons);
            throw new RefusalException($"That day cannot be calculated, so it cannot be released. {reasons}");
        }

        string stream = Streams.Holds(command.Index);
        var released = new DayReleased(command.Date, command.Reason);
        return new Decision<DayReleased>(released, [new PendingEvent(stream, released)])
        {
            Watches = [StreamRange.Only(stream)],
        };
    }
}
