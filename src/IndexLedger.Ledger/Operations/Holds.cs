using IndexLedger.Engine;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Publishing;
using IndexLedger.Ledger.Queries;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Users;

namespace IndexLedger.Ledger.Operations;

/// <summary>The daily run did not publish a day.</summary>
/// <param name="CanBeReleased">False where the day cannot be calculated at all.</param>
public sealed record DayHeld(LocalDate Date, string[] Reasons, bool CanBeReleased) : IDescribedEvent
{
    string IDescribedEvent.Describe(Stamp stamp) =>
        $"Held {Streams.IndexOf(stamp.Stream)} on {Date:R}: {string.Join("; ", Reasons).TrimEnd('.')}.";
}

public sealed record DayReleased(LocalDate Date, string Reason) : IDescribedEvent
{
    string IDescribedEvent.Describe(Stamp stamp) =>
        $"Released {Streams.IndexOf(stamp.Stream)} on {Date:R}. Reason: {Reason}";
}

public sealed record Hold(string Index, DayHeld Held, Stamp Stamp)
{
    /// <summary>The hold that stands: its day is neither released nor published.</summary>
    public static async Task<Hold?> FindAsync(LedgerView view, string index) =>
        await view.LastAsync(StreamRange.Only(Streams.Holds(index))) is { Data: DayHeld held } last
        && held.Date > (await History.StateAsync(view, index)).Date
            ? new(index, held, last.Stamp)
            : null;

    public static async Task<List<Hold>> AllAsync(LedgerView view)
    {
        List<Hold> holds = [];
        foreach (var index in await IndexRecord.AllAsync(view))
        {
            if (await FindAsync(view, index.Id) is { } hold && !(hold.Held.Date > index.Terms.LastDay))
                holds.Add(hold);
        }
        return holds;
    }
}

public sealed record HoldsQuery : IQuery
{
    public async Task<Report> AnswerAsync(Reading reading)
    {
        reading.Actor.MustBeStaff("list held days");
        return Report.Of(
            "Held days",
            await Hold.AllAsync(reading.View),
            ("index", Show.Text, hold => hold.Index),
            ("date", Show.Text, hold => hold.Held.Date),
            ("held_at", Show.Text, hold => hold.Stamp.RecordedAt),
            ("can_be_released", Show.Text, hold => hold.Held.CanBeReleased),
            ("reasons", Show.Text, hold => string.Join("; ", hold.Held.Reasons))
        );
    }
}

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
        return ledger.WriteAsync<DayReleased>(
            command.Actor,
            async view =>
            {
                var held = (await Hold.FindAsync(view, (await IndexRecord.GetAsync(view, command.Index)).Id))?.Held;
                if (held?.Date != command.Date)
                {
                    throw new NotFoundException(
                        $"{command.Index} has no hold on {command.Date:R}. 'indexledger holds' lists those that stand."
                    );
                }

                if (!held.CanBeReleased)
                {
                    throw new RefusalException(
                        $"That day cannot be calculated, so it cannot be released. {string.Join(" ", held.Reasons)}"
                    );
                }

                var released = new DayReleased(command.Date, command.Reason);
                return new(released, [new(Streams.Holds(command.Index), released)])
                {
                    Watches = [StreamRange.Only(Streams.Holds(command.Index))],
                };
            },
            cancellation
        );
    }
}
