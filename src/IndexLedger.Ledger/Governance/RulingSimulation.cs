using IndexLedger.Engine;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Governance;
using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Publishing;

namespace IndexLedger.Ledger.Governance;

/// <summary>
/// Runs an index without a ruling and with it. Where prices do not reach the ruling's date, it is tried on the latest
/// that there are.
/// </summary>
internal sealed class RulingSimulation(LedgerView view, IndexRecord index, Markets markets)
{
    public const string ChangesNothing = "It changes no level and no basket on the days simulated.";

    private const int YearsSimulated = 1;

    public async Task<SimulatedEffect> SimulateAsync(Ruling ruling)
    {
        var effect = await EffectOfAsync(ruling);
        if (ruling is not Amendment || index.With(ruling).Terms.RulebookOn(ruling.Date).FollowedBaskets is not { } name)
            return effect;
        if (name == index.Terms.RulebookOn(ruling.Date).FollowedBaskets)
            return effect;

        string delay =
            $"{index.Id} keeps its present holdings until the next basket {name} from {ruling.Date:R}. "
            + "To take one on that day, import it under that date.";
        return effect with { Warnings = [.. effect.Warnings ?? [], delay] };
    }

    private async Task<SimulatedEffect> EffectOfAsync(Ruling ruling)
    {
        if (ruling is Cessation)
            return InWords($"No level is published after {ruling.Date:R}. Indices built on {index.Id} stop there too.");

        var state = await History.StateAsync(view, index.Id);
        if (await OnRecordedPricesAsync(ruling, state) is { } actual)
            return actual;

        if (ruling is Rescission rescission)
        {
            return InWords(
                $"{index.Id} goes on as if case {rescission.Case} had not been approved. "
                    + $"No prices reach {ruling.Date:R} yet."
            );
        }
        if (state.Date <= index.Created.Date)
            return InWords("Too little is published to simulate it on.");

        var effect = ruling switch
        {
            Amendment => await OverThePastYearAsync(ruling, state.Date),
            SpecialRebalance => await RebalanceOnAsync(state.Date),
            ReviewMove move => InWords(
                $"The present basket stands until the close of {move.Now.Implementation:R}, "
                    + $"not {move.Was.Implementation:R}. No prices reach those days yet."
            ),
            _ => await AtTheOpenAsync(ruling, state),
        };
        return effect ?? InWords("The recorded facts do not allow a simulation.");
    }

    private static SimulatedEffect InWords(string method) => new(method, Days: [], Baskets: []);

    private async Task<SimulatedEffect?> OnRecordedPricesAsync(Ruling ruling, IndexState state)
    {
        if (await Markets.LastPricedAsync(view) is not { } lastPriced || lastPriced < ruling.Date)
            return null;
        var through = LocalDate.Min(lastPriced, ruling.Date.PlusYears(YearsSimulated));
        return await CompareAsync(ruling, state, through, "On the prices already recorded");
    }

    private async Task<SimulatedEffect?> OverThePastYearAsync(Ruling ruling, LocalDate publishedThrough)
    {
        var yearAgo = LocalDate.Max(index.Created.Date, publishedThrough.PlusYears(-YearsSimulated));
        var stateThen = await History.StateAsync(view, index.Id, yearAgo);
        var backdated = ruling with { Date = yearAgo.PlusDays(1) };
        return await CompareAsync(backdated, stateThen, publishedThrough, $"As if it had applied since {yearAgo:R}");
    }

    private async Task<SimulatedEffect?> RebalanceOnAsync(LocalDate date)
    {
        var stateBefore = await History.StateAsync(view, index.Id, date.PlusDays(-1));
        var rebalance = new SpecialRebalance(Date: date, Implementation: date);
        return await CompareAsync(rebalance, stateBefore, date, $"As if it had been held on {date:R}");
    }

    /// <returns>Null where the facts do not take the index as far as the ruling.</returns>
    private async Task<SimulatedEffect?> CompareAsync(Ruling ruling, IndexState state, LocalDate through, string method)
    {
        var unruled = await new Publisher(view, index, markets).RunAsync(state, through);
        var ruled = await new Publisher(view, index.With(ruling), markets).RunAsync(state, through);
        if (ruled.Days.Count < unruled.Days.Count)
            throw new RefusalException($"With this ruling the index could not be calculated. {ruled.Stop?.Message}");
        if (ruled.Days.Count == 0 || ruled.Days[^1].Date < ruling.Date)
            return null;

        var days = Differences.Pair(unruled.Days, ruled.Days).FindAll(day => day.Date >= ruling.Date);
        if (unruled.Days.FirstOrDefault(day => day.Date >= ruling.Date) is { } firstDay)
            EnsureHeld(ruling, firstDay);

        List<BasketImpact> baskets = [];
        var firstChange = days.Find(day => day.DiffersInConstituents());
        if (ruling.Concerns() is not null && firstChange is { Was: { } was, Now: { } now })
            baskets.Add(Differences.OfBaskets(firstChange.Date, was.AtOpen().Basket, now.AtOpen().Basket));
        baskets.AddRange(Differences.OfReviews(days));

        var effect = new SimulatedEffect(
            Method: $"{method}, through {ruled.Days[^1].Date:R}.",
            Days: Differences.OfLevels(days),
            Baskets: [.. baskets]
        );
        return effect with { Warnings = FindWarnings(effect, ruling, ruled.Days) };
    }

    private async Task<SimulatedEffect> AtTheOpenAsync(Ruling ruling, IndexState state)
    {
        var calendar = await Markets.LoadCalendarAsync(view, index.Rulebook.Calendar);
        var nextDay = calendar.Add(state.Date, 1);
        // A forcing is tried at the next open, where its security still has a recent close.
        if (ruling is Forcing)
            ruling = ruling with { Date = nextDay };
        var date = calendar.OnOrAfter(ruling.Date);
        var unruled = await OpenAsync(index, state, date);
        var ruled = await OpenAsync(index.With(ruling), state, date);
        // Before any later open, a review or the universe could still bring the security in.
        if (date == nextDay)
            EnsureHeld(ruling, unruled);

        var levels = new DayImpact(
            ruled.Date,
            Was: LevelsAtOpen(state.Levels, unruled.After),
            Now: LevelsAtOpen(state.Levels, ruled.After)
        );
        var effect = new SimulatedEffect(
            Method: $"At the open of {ruled.Date:R}, on the basket and closes of {state.Date:R}.",
            Days: [levels],
            Baskets: [Differences.OfBaskets(ruled.Date, unruled.After.Basket, ruled.After.Basket)]
        );
        return effect with { Warnings = FindWarnings(effect, ruling, [ruled]) };
    }

    private async Task<IndexDay> OpenAsync(IndexRecord record, IndexState state, LocalDate date)
    {
        var calculator = await new Publisher(view, record, markets).CalculatorAsync(state, date);
        return calculator.NextOpen(state, date);
    }

    /// <summary>Each return type moves from its close as the price return does.</summary>
    private static IndexLevels LevelsAtOpen(IndexLevels close, IndexState open)
    {
        decimal marketValue = open.Basket.Value();
        return close.Map(level => Precision.Level(level * marketValue / open.Divisor / close.PriceReturn));
    }

    /// <summary>A removal price needs its security in the basket or a pro forma before the day's open.</summary>
    private void EnsureHeld(Ruling ruling, IndexDay day)
    {
        if (ruling is not RemovalPrice removal)
            return;
        var baskets = day.Before.ProFormas.Select(proForma => proForma.Basket).Append(day.Before.Basket);
        if (baskets.All(basket => basket.Find(removal.Security) is null))
        {
            throw new RefusalException(
                $"{index.Id} does not hold {removal.Security} before the open of {day.Date:R}, "
                    + "so a removal price would change nothing."
            );
        }
    }

    /// <summary>
    /// What the engine says of a ruling that it cannot carry out; or else, where nothing changes, just that.
    /// </summary>
    private static string[]? FindWarnings(SimulatedEffect effect, Ruling ruling, IEnumerable<IndexDay> days)
    {
        var notices = days.SelectMany(day => day.Determinations).OfType<NoticeGiven>().Select(notice => notice.Text);
        string[] aboutRuling = [.. notices.Where(text => text.Contains(ruling.Describe(), StringComparison.Ordinal))];
        if (aboutRuling.Length > 0)
            return aboutRuling;

        bool changesLevels = effect.Days.Any(day => !JsonComparison.AreEquivalent(day.Was, day.Now));
        bool changesBaskets = effect.Baskets.Any(basket => basket is not { Turnover: 0, Added: [], Removed: [] });
        return changesLevels || changesBaskets ? null : [ChangesNothing];
    }
}
