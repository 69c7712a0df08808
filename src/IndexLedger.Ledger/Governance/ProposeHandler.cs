using IndexLedger.Engine;
using IndexLedger.Engine.Calendars;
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
    /// <summary>How far either side of a day to look for the review that is to be moved.</summary>
    private const int NearbyMonths = 6;

    public static async Task<Recorded<Proposed>> Handle(
        Propose command,
        LedgerStore ledger,
        CancellationToken cancellation
    )
    {
        command.Actor.MustBeStaff("propose a ruling");
        UserText.Require(command.Reason, "reason");
        using var markets = new Markets();
        return await ledger.WriteAsync(command.Actor, view => DecideAsync(command, view, markets), cancellation);
    }

    private static async Task<Decision<Proposed>> DecideAsync(Propose command, LedgerView view, Markets markets)
    {
        var index = await IndexRecord.GetAsync(view, command.Index);
        var ruling = await CompleteAsync(command.Ruling, index, view);
        var checks = new RulingChecks(view, index, markets);
        await checks.EnsureAsync(ruling);
        await checks.EnsureKeepsEmbargoAsync(ruling, command.Announce);
        if (command.Announce is { } announce)
            await EnsureAnnouncedInTimeAsync(announce, ruling, index, view);

        var effect = await new RulingSimulation(view, index, markets).SimulateAsync(ruling);
        if (ruling is Amendment amendment)
        {
            var changes = await new AmendmentSimulation(view, index, markets, amendment).SimulateAsync();

            // The days simulated may end before the next review, at which the weights would move.
            bool movesWeights = changes.Securities.Length > 0 && effect.Warnings is [RulingSimulation.ChangesNothing];
            effect = effect with { Amendment = changes, Warnings = movesWeights ? null : effect.Warnings };
        }

        var publishedThrough = await History.PublishedThroughAsync(view, index.Id);
        int quorum = index.Terms.RulebookOn(publishedThrough).Recalculation.Quorum;
        var announcement = command.Announce ?? await AnnouncementOfRescindedAsync(ruling, view);
        var proposal = new ProposalMade(ruling.Date, ruling, command.Reason, effect, quorum, announcement)
        {
            Person = command.Actor.Ids,
        };
        if (command.DryRun)
            return new Decision<Proposed>(new Proposed(Case: null, proposal), Events: []);

        int number = await CaseRecord.NextNumberAsync(view);
        var made = new PendingEvent(Streams.Case(index.Id, number), proposal);
        return new Decision<Proposed>(new Proposed(number, proposal), [made])
        {
            Watches = [StreamRange.Under(Streams.Cases), StreamRange.Only(Streams.Index(index.Id))],
        };
    }

    /// <summary>The basket for the next open shows a ruling on the evening before it has effect.</summary>
    private static async Task EnsureAnnouncedInTimeAsync(
        LocalDate announce,
        Ruling ruling,
        IndexRecord index,
        LedgerView view
    )
    {
        var calendar = await Markets.LoadCalendarAsync(view, index.Rulebook.Calendar);
        var dayBefore = calendar.Add(ruling.Date, -1);
        if (announce > dayBefore)
        {
            throw new RefusalException(
                $"A ruling is announced by the trading day before it has effect, and {announce:R} is later."
            );
        }
    }

    /// <summary>Without it, readers would learn of a ruling that is not yet announced from its rescission.</summary>
    private static async Task<LocalDate?> AnnouncementOfRescindedAsync(Ruling ruling, LedgerView view)
    {
        if (ruling is not Rescission rescission)
            return null;
        var rescinded = await CaseRecord.GetAsync(view, rescission.Case);
        return rescinded.Proposal?.Announce;
    }

    /// <summary>Fills in from the index what the proposer does not give.</summary>
    private static async Task<Ruling> CompleteAsync(Ruling ruling, IndexRecord index, LedgerView view) =>
        ruling switch
        {
            Amendment amendment => Complete(amendment, index),
            Rescission rescission => Complete(rescission, index),
            ReviewMove move => await CompleteAsync(move, index, view),
            _ => ruling,
        };

    private static Amendment Complete(Amendment amendment, IndexRecord index)
    {
        var given = RulebookFile.Parse(amendment.Rulebook, amendment.Source);
        // As written, so that a launch date which no rulebook states shows as no change.
        var latest = RulebookFile.ReadStored(index.RulebookTextOn(Dates.End), $"the rulebook of {index.Id}");
        return amendment with { Rulebook = given.Amending(latest).Text };
    }

    private static Rescission Complete(Rescission rescission, IndexRecord index)
    {
        var target = RulingChecks.TargetOf(rescission, index);
        return new Rescission(target.Date, rescission.Case, Motion: target.Describe(), Security: target.Concerns());
    }

    private static async Task<ReviewMove> CompleteAsync(ReviewMove move, IndexRecord index, LedgerView view)
    {
        var from = move.Was.Implementation;
        var to = move.Now.Implementation;
        var calendar = await Markets.LoadCalendarAsync(view, index.Rulebook.Calendar);
        var nearby = index.Terms.ReviewsIn(from.PlusMonths(-NearbyMonths), from.PlusMonths(NearbyMonths), calendar);
        var was = nearby.Find(review => review.Implementation == from);
        if (was is null)
        {
            if (nearby.Count == 0 && index.Terms.RulebookOn(from).FollowsBaskets)
            {
                throw new RefusalException(
                    $"{index.Id} takes each supplied basket on its date. Withdraw the basket, and import it under "
                        + "the new one."
                );
            }

            var days = nearby.Select(review => review.Implementation.Iso()).DefaultIfEmpty("none");
            throw new NotFoundException(
                $"{index.Id} has no review to be implemented on {from:R}. Those near it: {string.Join(", ", days)}."
            );
        }

        if (move.HoldsAgain && move.Now.Reference != was.Reference)
            return await WithNewReferenceAsync(was, move.Now with { Scheduled = was.Scheduled }, calendar, index, view);

        // A reference date on the day of implementation moves with it. Any other stays, unless it would come after.
        var reference = was.Reference == from ? to : LocalDate.Min(was.Reference, to);
        if (move.HoldsAgain)
            reference = was.Reference;

        var now = new ReviewDates(was.Scheduled, Reference: reference, Implementation: to);
        return new ReviewMove(LocalDate.Min(from, to), was, now);
    }

    private static async Task<ReviewMove> WithNewReferenceAsync(
        ReviewDates was,
        ReviewDates now,
        TradingCalendar calendar,
        IndexRecord index,
        LedgerView view
    )
    {
        if (calendar.WhyClosed(now.Reference) is { } reason)
            throw new RefusalException($"{now.Reference:R} is not a trading day of {calendar.Name} ({reason}).");

        // One that is not held yet must be moved before it is.
        var settled = LocalDate.Max(await History.PublishedThroughAsync(view, index.Id), index.Created.Date);
        bool isHeld = was.Reference <= settled;
        var firstEffect = LocalDate.Min(now.Reference, isHeld ? was.Implementation : was.Reference);
        return new ReviewMove(firstEffect, was, now) { HoldsAgain = isHeld };
    }
}
