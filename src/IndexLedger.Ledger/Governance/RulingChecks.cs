using IndexLedger.Engine;
using IndexLedger.Engine.Calendars;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Governance;
using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Publishing;

namespace IndexLedger.Ledger.Governance;

/// <summary>What must hold of a ruling when it is proposed, and again when it is approved.</summary>
internal sealed class RulingChecks(LedgerView view, IndexRecord index, Markets markets)
{
    /// <summary>How far either side of a day to look for another review that falls on it.</summary>
    private const int NearbyMonths = 3;

    private const int MostCasesShown = 20;

    /// <summary>The ruling that a rescission would take back.</summary>
    public static Ruling TargetOf(Rescission rescission, IndexRecord index)
    {
        var target = index.Standing.FirstOrDefault(adopted => adopted.Case == rescission.Case);
        if (target is not null)
            return target.Ruling;

        string[] numbers = [.. index.Standing.Select(adopted => $"{adopted.Case}")];
        string choices = numbers.Length > 0 ? $"Those that do: {Words.Some(numbers, MostCasesShown)}." : "It has none.";
        throw new NotFoundException($"No ruling of {index.Id} stands under case {rescission.Case}. {choices}");
    }

    public async Task EnsureAsync(Ruling ruling)
    {
        var publishedThrough = await History.PublishedThroughAsync(view, index.Id);
        var settled = LocalDate.Max(publishedThrough, index.Created.Date);
        if (ruling is Rescission rescission)
        {
            EnsureRescission(rescission, settled);
            return;
        }

        EnsureInTime(ruling, settled);
        if (index.Rulebook.IsDerived && ruling is not (Amendment or Cessation))
            throw new RefusalException($"{index.Id} has no basket. Propose this for {index.Rulebook.Underlying}.");
        await EnsureTermsAsync(ruling);
        if (ruling.Concerns() is { } security)
            await EnsureSecurityAsync(security, ruling, settled);
    }

    /// <summary>An amendment is told as a change to the one before it, so it would give that one away.</summary>
    public async Task EnsureKeepsEmbargoAsync(Ruling ruling, LocalDate? announce)
    {
        if (ruling is not Amendment)
            return;

        var toldFrom = announce ?? await History.PublishedThroughAsync(view, index.Id);
        foreach (var adopted in index.Standing.Where(adopted => adopted.Ruling is Amendment))
        {
            var record = await CaseRecord.GetAsync(view, adopted.Case);
            if (record.Proposal?.Announce is { } embargo && embargo > toldFrom)
            {
                throw new RefusalException(
                    $"This amendment would tell readers of case {adopted.Case}, which is not announced until "
                        + $"{embargo:R}. "
                        + "Announce it on that day or later."
                );
            }
        }
    }

    private void EnsureRescission(Rescission rescission, LocalDate settled)
    {
        var target = TargetOf(rescission, index);
        if (target.Date <= settled)
        {
            throw new RefusalException(
                $"The ruling of case {rescission.Case} took effect on {target.Date:R}, "
                    + $"and {index.Id} is settled through {settled:R}. Propose a new ruling in its place."
            );
        }
        if (target is not Amendment)
            return;

        // A later amendment takes its universe and its version number from those before it.
        int latest = index.Standing.Last(adopted => adopted.Ruling is Amendment).Case;
        if (latest != rescission.Case)
        {
            throw new RefusalException(
                $"Case {latest} amended the rulebook again after case {rescission.Case}. Rescind that one first."
            );
        }
    }

    private void EnsureInTime(Ruling ruling, LocalDate settled)
    {
        if (index.Terms.LastDay is { } last && (ruling.Date > last || ruling is Cessation))
            throw new RefusalException($"{index.Id} ceases after {last:R}.");

        // A cessation's date is the last day to be published, so it may be the settled one.
        bool reachesBack = ruling is Cessation ? ruling.Date < settled : ruling.Date <= settled;
        if (reachesBack)
        {
            throw new RefusalException(
                $"A ruling cannot reach back: {index.Id} is settled through {settled:R}, "
                    + $"and this one has effect from {ruling.Date:R}. Propose a later date."
            );
        }
    }

    private async Task EnsureTermsAsync(Ruling ruling)
    {
        var calendar = await Markets.LoadCalendarAsync(view, index.Rulebook.Calendar);
        switch (ruling)
        {
            case ReviewMove move:
                EnsureReviewDay(move.Now.Implementation, move.Now.Reference, calendar, movedReview: move.Was.Scheduled);
                break;
            case SpecialRebalance special:
                EnsureReviewDay(special.Implementation, special.Date, calendar, movedReview: null);
                break;
            case Amendment amendment:
                await EnsureAmendmentAsync(amendment);
                break;
            case Forcing { Weight: <= 0 or >= 1 }:
                throw new RefusalException("The weight must be a fraction between 0 and 1, such as 0.02.");
            case Forcing forcing when forcing.Until < forcing.Date:
                throw new RefusalException($"The forcing would end on {forcing.Until:R}, before it begins.");
            case RemovalPrice { Price: < 0 }:
                throw new RefusalException("A removal price cannot be below zero.");
            case ActionTreatment treatment:
                index.Terms.RulesOn(treatment.Date).Check(treatment);
                break;
        }
    }

    /// <param name="day">That on which the ruling would have a review implemented.</param>
    /// <param name="movedReview">The scheduled date of the review that the ruling moves.</param>
    private void EnsureReviewDay(LocalDate day, LocalDate reference, TradingCalendar calendar, LocalDate? movedReview)
    {
        if (calendar.WhyClosed(day) is { } reason)
            throw new RefusalException($"{day:R} is not a trading day of {calendar.Name} ({reason}).");
        if (day < reference)
        {
            throw new RefusalException(
                $"The reference date {reference:R} is after the day of implementation, {day:R}."
            );
        }

        var nearby = index.Terms.ReviewsIn(day.PlusMonths(-NearbyMonths), day.PlusMonths(NearbyMonths), calendar);
        var others = nearby.Where(review => review.Scheduled != movedReview);
        if (others.Any(review => review.Implementation == day || review.Scheduled == day))
            throw new RefusalException($"Another review falls on {day:R}.");
    }

    private async Task EnsureAmendmentAsync(Amendment amendment)
    {
        if (
            index.Standing.LastOrDefault(adopted =>
                adopted.Ruling is Amendment && adopted.Ruling.Date > amendment.Date
            ) is
            { } later
        )
        {
            throw new RefusalException(
                $"Case {later.Case} amends the rulebook from {later.Ruling.Date:R}, and an amendment from an "
                    + "earlier day "
                    + "would cancel it. Rescind that one first, or amend from its day or later."
            );
        }

        var amendedTerms = index.With(amendment).Terms;
        var was = index.Rulebook;
        var now = amendedTerms.RulebookOn(Dates.End);
        bool keepsIdentity =
            was.Calendar == now.Calendar
            && was.CalculatedOnHolidays == now.CalculatedOnHolidays
            && was.Currency == now.Currency
            && was.Underlyings.SequenceEqual(now.Underlyings);
        if (!keepsIdentity)
        {
            throw new RefusalException(
                $"An amendment cannot change the calendar ({was.Calendar}), the calculation days, "
                    + $"the currency ({was.Currency}) or the underlying. Create a new index for that."
            );
        }

        if (now.Underlying is not null)
        {
            var underlying = await IndexRecord.GetAsync(view, now.Underlying);
            now.CheckUnderlying(underlying.Rulebook);
        }

        // Only older indices can be built on, so none can come to depend on itself.
        foreach (string id in amendedTerms.Parents.Except(index.Terms.Parents))
        {
            var parent = await IndexRecord.GetAsync(view, id);
            if (parent.CreatedAt.Position >= index.CreatedAt.Position)
            {
                throw new RefusalException(
                    $"{index.Id} can be built only on an index that was created before it, and {id} was not."
                );
            }
        }
    }

    private async Task EnsureSecurityAsync(string id, Ruling ruling, LocalDate settled)
    {
        var market = await markets.GetAsync(view, from: settled, through: settled);
        var security = market[id];
        bool isInMarket = security.Prices.Count > 0 || security.Attribute("name", ruling.Date) is not null;
        if (!isInMarket && !await HasAnyCloseAsync(id))
        {
            string found = await SecurityNames.FindAsync(id, ruling.Date, view);
            throw new NotFoundException(
                $"The ledger knows no security '{id}'.{(found == id ? "" : $" A ruling takes the id, {found}.")}"
            );
        }

        if (ruling is not ActionTreatment treatment)
            return;
        if (!security.Actions.Any(action => action.Date == treatment.Date && action.Type == treatment.Type))
        {
            throw new NotFoundException(
                $"The ledger holds no {Words.Name(treatment.Type)} of {id} with the ex-date {treatment.Date:R}. "
                    + "Import it first."
            );
        }
    }

    private ValueTask<bool> HasAnyCloseAsync(string id)
    {
        var events = view.Read(new EventQuery(Markets.StreamsOf(FactKind.Prices)));
        return events.AnyAsync(recorded => recorded.Data is PriceBatch day && day.Ids.Contains(id), view.Cancellation);
    }
}
