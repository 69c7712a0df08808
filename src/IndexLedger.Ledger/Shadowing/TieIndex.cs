using IndexLedger.Engine;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Publishing;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Users;

namespace IndexLedger.Ledger.Shadowing;

/// <summary>Ties an index to a series, in place of any other; or, with no series, unties it.</summary>
public sealed record TieIndex(Actor Actor, string Index, string? Series, string? Reason = null)
{
    public const decimal UsualToleranceBp = 0.5m;

    /// <summary><c>price</c>, <c>total</c> or <c>net</c>.</summary>
    public string? Return { get; init; }

    public decimal? ToleranceBp { get; init; }

    public bool Holds { get; init; }
}

public static class TieIndexHandler
{
    /// <returns>What now holds, in words.</returns>
    public static Task<Recorded<string>> Handle(TieIndex command, LedgerStore ledger, CancellationToken cancellation)
    {
        command.Actor.MustBe(Role.Operator, "tie or untie an index");
        UserText.Check(command.Reason, "reason");
        if (command.ToleranceBp < 0)
            throw new RefusalException("The tolerance cannot be below zero.");

        return ledger.WriteAsync(command.Actor, view => DecideAsync(command, view), cancellation);
    }

    private static async Task<Decision<string>> DecideAsync(TieIndex command, LedgerView view)
    {
        var index = await IndexRecord.GetAsync(view, command.Index);
        var standing = await IndexTied.FindAsync(view, index.Id);

        // Any change to a tie could loosen a control.
        if (standing is not null)
            UserText.Require(command.Reason ?? "", "reason");

        if (command.Series is not { } series)
        {
            string was = standing?.Series ?? throw new NotFoundException($"{index.Id} is tied to no series.");
            return Decide(index, $"{index.Id} is no longer tied to {was}.", new IndexUntied(was, command.Reason ?? ""));
        }

        (await ImportedLevels.LoadAsync(view)).Require(series);
        if (series != index.Id && await IndexRecord.FindAsync(view, series) is not null)
        {
            throw new RefusalException(
                $"{series} is another index too, which is what a comparison would take it for. Import the levels "
                    + "under another name."
            );
        }

        var nextDay = LocalDate.Max(
            (await History.PublishedThroughAsync(view, index.Id)).PlusDays(1),
            index.Created.Date
        );
        var kind = Words.Choose<ReturnKind>(command.Return ?? Words.Name(ReturnKind.Price));
        var tied = new IndexTied(
            nextDay,
            series,
            kind,
            command.ToleranceBp ?? TieIndex.UsualToleranceBp,
            command.Holds,
            command.Reason
        );
        return Decide(index, $"{index.Id} is tied. {tied.InWords()}", tied);
    }

    private static Decision<string> Decide(IndexRecord index, string result, object change) =>
        new(result, [new PendingEvent(Streams.Index(index.Id), change)])
        {
            Watches = [StreamRange.Only(Streams.Index(index.Id))],
        };
}
