using IndexLedger.Engine;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Governance;
using IndexLedger.Engine.Levels;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Publishing;

namespace IndexLedger.Ledger.Governance;

/// <summary>What must hold of a ruling when it is proposed, and again when it is approved.</summary>
internal static class RulingChecks
{
    public static async Task EnsureAsync(Ruling ruling, IndexRecord index, LedgerView view, Markets markets)
    {
        var state = await History.StateAsync(view, index.Id);
        var settled = LocalDate.Max(state.Date, index.Created.Date);
        if (ruling is Rescission rescission)
        {
            EnsureRescission(rescission, index, settled);
            return;
        }
        if (index.Terms.LastDay is { } last && (ruling.Date > last || ruling is Cessation))
            throw new RefusalException($"{index.Id} ceases after {last:R}.");
        if (ruling is Cessation ? ruling.Date < settled : ruling.Date <= settled)
        {
            throw new RefusalException(
                $"A ruling cannot reach back: {index.Id} is settled through {settled:R}, and this one has effect from {ruling.Date:R}. Propose a later date."
            );
        }

        if (index.Rulebook.IsDerived && ruling is not (Amendment or Cessation))
            throw new RefusalException($"{index.Id} has no basket. Propose this for {index.Rulebook.Underlying}.");

        var calendar = await new Publisher(view, index, markets).CalendarAsync();
        var (scheduled, day) = ruling switch
        {
            ReviewMove move => (move.Was.Scheduled, move.Now.Implementation),
            SpecialRebalance special => (Dates.End, special.Implementation),
            _ => (Dates.End, Dates.End),
        };
        if (day != Dates.End)
        {
            if (calendar.WhyClosed(day) is { } reason)
                throw new RefusalException($"{day:R} is not a trading day of {calendar.Name} ({reason}).");
            if (day < ruling.Date)
            {
                throw new RefusalException(
                    $"The reference date {ruling.Date:R} is after the day of implementation, {day:R}."
                );
            }

            if (
                index
                    .Terms.ReviewsIn(day.PlusMonths(-3), day.PlusMonths(3), calendar)
                    .Exists(review =>
                        review.Scheduled != scheduled && (review.Implementation == day || review.Scheduled == day)
                    )
            )
            {
                throw new RefusalException($"Another review falls on {day:R}.");
            }
        }

        switch (ruling)
        {
            case Amendment amendment:
                await EnsureAmendmentAsync(amendment, index, view);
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
        if (ruling.Concerns() is not { } id)
            return;
        var security = (await markets.GetAsync(view, settled, settled))[id];
        if (
            security.Prices.Count == 0
            && security.Attribute("name", ruling.Date) is null
            && !await EverClosedAsync(view, id)
        )
        {
            throw new NotFoundException($"The ledger knows no security '{id}'.");
        }

        if (
            ruling is ActionTreatment ruled
            && !security.Actions.Any(action => action.Date == ruled.Date && action.Type == ruled.Type)
        )
        {
            throw new NotFoundException(
                $"The ledger holds no {Words.Name(ruled.Type)} of {id} with the ex-date {ruled.Date:R}. Import it first."
            );
        }
    }

    /// <summary>The ruling that a rescission would take back.</summary>
    public static Ruling Target(Rescission rescission, IndexRecord index) =>
        index.Standing.FirstOrDefault(adopted => adopted.Case == rescission.Case)?.Ruling
        ?? throw new NotFoundException(
            $"No ruling of {index.Id} stands under case {rescission.Case}. "
                + (
                    index.Standing.Count > 0
                        ? $"Those that do: {Words.Some([.. index.Standing.Select(adopted => $"{adopted.Case}")], 20)}."
                        : "It has none."
                )
        );

    private static void EnsureRescission(Rescission rescission, IndexRecord index, LocalDate settled)
    {
        var target = Target(rescission, index);
        if (target.Date <= settled)
        {
            throw new RefusalException(
                $"The ruling of case {rescission.Case} took effect on {target.Date:R}, and {index.Id} is settled through {settled:R}. Propose a new ruling in its place."
            );
        }
        // A later amendment takes its universe and its version number from those before it.
        if (
            target is Amendment
            && index.Standing.Last(adopted => adopted.Ruling is Amendment).Case is var latest
            && latest != rescission.Case
        )
        {
            throw new RefusalException(
                $"Case {latest} amended the rulebook again after case {rescission.Case}. Rescind that one first."
            );
        }
    }

    private static ValueTask<bool> EverClosedAsync(LedgerView view, string id) =>
        view.Read(new(Markets.StreamsOf(FactKind.Prices)))
            .AnyAsync(recorded => recorded.Data is PriceBatch prices && prices.Ids.Contains(id), view.Cancellation);

    private static async Task EnsureAmendmentAsync(Amendment amendment, IndexRecord index, LedgerView view)
    {
        IndexTerms terms = index.With(amendment).Terms;
        var (was, now) = (index.Rulebook, terms.RulebookOn(Dates.End));
        if (
            (was.Calendar, was.CalculatedOnHolidays, was.Currency, was.Underlying)
            != (now.Calendar, now.CalculatedOnHolidays, now.Currency, now.Underlying)
        )
        {
            throw new RefusalException(
                $"An amendment cannot change the calendar ({was.Calendar}), the calculation days, the currency ({was.Currency}) or the underlying. Create a new index for that."
            );
        }

        if (now.Underlying is { } underlying)
            now.CheckUnderlying((await IndexRecord.GetAsync(view, underlying)).Rulebook);
        foreach (string parent in terms.Parents.Except(index.Terms.Parents))
        {
            // Only older indices can be built on, so none can come to depend on itself.
            if ((await IndexRecord.GetAsync(view, parent)).CreatedAt.Position >= index.CreatedAt.Position)
            {
                throw new RefusalException(
                    $"{index.Id} can be built only on an index that was created before it, and {parent} was not."
                );
            }
        }
    }
}
