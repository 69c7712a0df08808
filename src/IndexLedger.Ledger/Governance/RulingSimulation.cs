using IndexLedger.Engine;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Governance;
using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Publishing;

namespace IndexLedger.Ledger.Governance;

/// <summary>Runs an index without a ruling and with it. Where prices do not reach the ruling's date, it is tried on the latest that there are.</summary>
internal sealed class RulingSimulation(LedgerView view, IndexRecord index, Markets markets)
{
    public async Task<SimulatedEffect> OfAsync(Ruling ruling)
    {
        if (ruling is Cessation)
        {
            return new(
                $"No level is published after {ruling.Date:R}. Indices built on {index.Id} stop there too.",
                [],
                []
            );
        }

        var state = await History.StateAsync(view, index.Id);
        if (
            await Markets.LastPricedAsync(view) is { } priced
            && priced >= ruling.Date
            && await CompareAsync(
                ruling,
                state,
                LocalDate.Min(priced, ruling.Date.PlusYears(1)),
                "On the prices already recorded"
            )
                is { } actual
        )
        {
            return actual;
        }
        if (ruling is Rescission rescission)
        {
            return new(
                $"{index.Id} goes on as if case {rescission.Case} had not been approved. No prices reach {ruling.Date:R} yet.",
                [],
                []
            );
        }

        if (state.Date <= index.Created.Date)
            return new("Too little is published to simulate it on.", [], []);

        var yearAgo = LocalDate.Max(index.Created.Date, state.Date.PlusYears(-1));
        var dayBefore = await History.StateAsync(view, index.Id, state.Date.PlusDays(-1));
        return ruling switch
        {
            Amendment => await CompareAsync(
                ruling with
                {
                    Date = yearAgo.PlusDays(1),
                },
                await History.StateAsync(view, index.Id, yearAgo),
                state.Date,
                $"As if it had applied since {yearAgo:R}"
            ),
            SpecialRebalance => await CompareAsync(
                new SpecialRebalance(state.Date, state.Date),
                dayBefore,
                state.Date,
                $"As if it had been held on {state.Date:R}"
            ),
            ReviewMove move => new(
                $"The present basket stands until the close of {move.Now.Implementation:R}, not {move.Was.Implementation:R}. No prices reach those days yet.",
                [],
                []
            ),
            _ => await AtTheOpenAsync(ruling, state),
        } ?? new("The recorded facts do not allow a simulation.", [], []);
    }

    private async Task<SimulatedEffect?> CompareAsync(Ruling ruling, IndexState state, LocalDate through, string method)
    {
        var without = await new Publisher(view, index, markets).RunAsync(state, through);
        var with = await new Publisher(view, index.With(ruling), markets).RunAsync(state, through);
        if (with.Days.Count < without.Days.Count)
            throw new RefusalException($"With this ruling the index could not be calculated. {with.Stop?.Message}");
        if (with.Days is not [.., var last] || last.Date < ruling.Date)
            return null;

        var days = Differences.Pair(without.Days, with.Days).FindAll(day => day.Date >= ruling.Date);
        var first = days.Find(day => day.DiffersInConstituents());
        BasketImpact[] opening =
            first is { Was: { } was, Now: { } now } && ruling.Concerns() is not null
                ? [Differences.OfBaskets(first.Date, was.AtOpen().Basket, now.AtOpen().Basket)]
                : [];
        if (days.Find(day => day.Was is not null)?.Was is { } morning)
            MustBeHeld(ruling, morning);
        return Warned(
            new(
                $"{method}, through {last.Date:R}.",
                Differences.OfLevels(days),
                [.. opening, .. Differences.OfReviews(days)]
            ),
            ruling,
            with.Days
        );
    }

    private async Task<SimulatedEffect> AtTheOpenAsync(Ruling ruling, IndexState state)
    {
        var calendar = await new Publisher(view, index, markets).CalendarAsync();
        // A forcing is tried at the next open, where its security still has a recent close.
        if (ruling is Forcing)
            ruling = ruling with { Date = calendar.Add(state.Date, 1) };
        var date = calendar.OnOrAfter(ruling.Date);
        var (without, with) = (await OpenAsync(index), await OpenAsync(index.With(ruling)));
        // Before any later open, a review or the universe could still bring the security in.
        if (date == calendar.Add(state.Date, 1))
            MustBeHeld(ruling, without);
        return Warned(
            new(
                $"At the open of {with.Date:R}, on the basket and closes of {state.Date:R}.",
                [new(with.Date, Levels(without.After), Levels(with.After))],
                [Differences.OfBaskets(with.Date, without.After.Basket, with.After.Basket)]
            ),
            ruling,
            [with]
        );

        async Task<IndexDay> OpenAsync(IndexRecord record) =>
            (await new Publisher(view, record, markets).CalculatorAsync(state, date)).NextOpen(state, date);

        IndexLevels Levels(IndexState open) =>
            state.Levels.Map(level =>
                Precision.Level(level * open.Basket.Value() / open.Divisor / state.Levels.PriceReturn)
            );
    }

    private void MustBeHeld(Ruling ruling, IndexDay day)
    {
        if (
            ruling is RemovalPrice removal
            && day.Before.ProFormas.Select(proForma => proForma.Basket)
                .Append(day.Before.Basket)
                .All(basket => basket.Find(removal.Security) is null)
        )
        {
            throw new RefusalException(
                $"{index.Id} does not hold {removal.Security} before the open of {day.Date:R}, so a removal price would change nothing."
            );
        }
    }

    /// <summary>With what the engine says of a ruling that it cannot carry out; or else, where nothing changes, with just that.</summary>
    private static SimulatedEffect Warned(SimulatedEffect effect, Ruling ruling, IEnumerable<IndexDay> days)
    {
        string[] skipped =
        [
            .. days.SelectMany(day => day.Determinations)
                .OfType<NoticeGiven>()
                .Select(notice => notice.Text)
                .Where(text => text.Contains(ruling.Describe(), StringComparison.Ordinal)),
        ];
        bool isIdle =
            effect.Days.All(day => JsonComparison.AreEquivalent(day.Was, day.Now))
            && effect.Baskets.All(basket => basket is { Turnover: 0, Added: [], Removed: [] });
        return effect with
        {
            Warnings =
                skipped.Length > 0 ? skipped
                : isIdle ? ["It changes no level and no basket on the days simulated."]
                : null,
        };
    }
}
