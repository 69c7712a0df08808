using IndexLedger.Engine;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Governance;
using IndexLedger.Files.Rulebooks;
using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Publishing;
using IndexLedger.Ledger.Storage;

namespace IndexLedger.Ledger.Governance;

public static class ProposeHandler
{
    public static async Task<Recorded<Proposed>> Handle(
        Propose command,
        LedgerStore ledger,
        CancellationToken cancellation
    )
    {
        command.Actor.MustBeStaff("propose a ruling");
        UserText.Require(command.Reason, "reason");
        using var markets = new Markets();
        return await ledger.WriteAsync<Proposed>(
            command.Actor,
            async view =>
            {
                var index = await IndexRecord.GetAsync(view, command.Index);
                var ruling = await CompleteAsync(command.Ruling, index, view, markets);
                await RulingChecks.EnsureAsync(ruling, index, view, markets);
                // The basket for the next open shows a ruling on the evening before it has effect.
                if (
                    command.Announce is { } announce
                    && announce > (await new Publisher(view, index, markets).CalendarAsync()).Add(ruling.Date, -1)
                )
                {
                    throw new RefusalException(
                        $"A ruling is announced by the trading day before it has effect, and {announce:R} is later."
                    );
                }

                var effect = await new RulingSimulation(view, index, markets).OfAsync(ruling);
                var quorum = index
                    .Terms.RulebookOn((await History.StateAsync(view, index.Id)).Date)
                    .Recalculation.Quorum;
                // Or readers would learn of a ruling that is not yet announced from its rescission.
                var embargo = ruling is Rescission rescission
                    ? (await CaseRecord.GetAsync(view, rescission.Case)).Proposal?.Announce
                    : null;
                var proposal = new ProposalMade(
                    ruling.Date,
                    ruling,
                    command.Reason,
                    effect,
                    quorum,
                    command.Announce ?? embargo
                );
                if (command.DryRun)
                    return new(new(null, proposal), []);
                int number = await CaseRecord.NextNumberAsync(view);
                return new(new(number, proposal), [new(Streams.Case(index.Id, number), proposal)])
                {
                    Watches = [StreamRange.Under(Streams.Cases)],
                };
            },
            cancellation
        );
    }

    private static async Task<Ruling> CompleteAsync(Ruling ruling, IndexRecord index, LedgerView view, Markets markets)
    {
        if (ruling is Amendment amendment)
        {
            return amendment with
            {
                Rulebook = RulebookFile
                    .Parse(amendment.Rulebook, amendment.Source)
                    .Amending(index.Terms.RulebookOn(Dates.End))
                    .Text,
            };
        }

        if (ruling is Rescission rescission && RulingChecks.Target(rescission, index) is var target)
            return new Rescission(target.Date, rescission.Case, target.Describe(), target.Concerns());
        if (ruling is not ReviewMove { Was.Implementation: var from, Now.Implementation: var to })
            return ruling;

        var calendar = await new Publisher(view, index, markets).CalendarAsync();
        var reviews = index.Terms.ReviewsIn(from.PlusMonths(-6), from.PlusMonths(6), calendar);
        var was = reviews.Find(review => review.Implementation == from)
            ?? throw new NotFoundException(
                $"{index.Id} has no review to be implemented on {from:R}. Those near it: {string.Join(", ", reviews.Select(review => review.Implementation.Iso()).DefaultIfEmpty("none"))}."
            );
        var now = new ReviewDates(was.Scheduled, was.Reference == from ? to : LocalDate.Min(was.Reference, to), to);
        return new ReviewMove(LocalDate.Min(from, to), was, now);
    }
}
