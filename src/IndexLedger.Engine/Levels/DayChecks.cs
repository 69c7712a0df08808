using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Market;
using IndexLedger.Engine.Rulebooks;

namespace IndexLedger.Engine.Levels;

/// <summary>What makes a calculated day too doubtful to publish with nobody looking.</summary>
public sealed class DayChecks
{
    private readonly decimal missingWeight;
    private readonly double missingCandidates;
    private readonly decimal jump;

    internal DayChecks(Settings settings)
    {
        missingWeight = settings.Exact("missing_weight", 0.02m, 0, 1);
        missingCandidates = settings.Number("missing_candidates", 0.05m, 0, 1);
        jump = settings.Exact("jump", 0.25m, 1e-12m);
    }

    /// <summary>Why the day should be held; nothing where it may go out.</summary>
    public IEnumerable<string> Doubts(IndexDay day, Pricing pricing)
    {
        if (day.Level.Marks is null)
            yield break;
        var (market, previous) = (
            pricing.Market,
            day.Before.HasStarted() ? pricing.Calendar.Add(day.Date, -1) : day.Date
        );
        // A stock that was already halted, or whose exchange is shut, is not awaited.
        bool IsAwaited(string id) =>
            market[id] is var security
            && !security.HasClose(day.Date)
            && security.Ending(day.Date) is null
            && WasTrading(security, day.Date, previous, market);

        var baskets = day
            .After.ProFormas.Select(proForma => ("pro forma", proForma.Basket))
            .Prepend(("index", day.AtClose().Basket));
        foreach (var (name, basket) in baskets)
        {
            var missing = basket
                .Constituents()
                .Where(holding => IsAwaited(holding.Id))
                .OrderByDescending(holding => holding.Value())
                .ToList();
            if (missing.Sum(holding => holding.Value()) / basket.Value() is var weight && weight > missingWeight)
                yield return $"{Words.Percent((double)weight)} of the {name} has no close (limit {Words.Percent((double)missingWeight)}): {Words.Some(missing.ConvertAll(holding => holding.Id))}";
        }
        foreach (var review in day.Determinations.OfType<ReviewHeld>())
        {
            string[] missing = [.. review.Candidates.Select(candidate => candidate.Id).Where(IsAwaited)];
            if (missing.Length > missingCandidates * review.Candidates.Length)
                yield return $"{missing.Length} of the review's {review.Candidates.Length} candidates have no close: {Words.Some(missing)}";
        }
        foreach (string doubt in day.Before.HasStarted() ? Jumps(day, market, previous) : [])
            yield return doubt;
    }

    private static bool WasTrading(Security security, LocalDate date, LocalDate previous, MarketData market)
    {
        var own = market.FindCalendar(security.Attribute("exchange", date) ?? "");
        return own?.Knows(date) == true && own.Knows(date.PlusDays(-20))
            ? own.IsOpen(date) && security.HasClose(own.Add(date, -1))
            : security.HasClose(previous);
    }

    private IEnumerable<string> Jumps(IndexDay day, MarketData market, LocalDate previous)
    {
        var spinningOff = market
            .Actions(previous, day.Date)
            .Where(action => action.Type == ActionType.SpinOff)
            .Select(action => action.Id)
            .ToHashSet();
        var paid = (day.Level.Dividends ?? []).ToLookup(dividend => dividend.Security, dividend => dividend.Amount);
        foreach (var (before, after) in day.AtOpen().Basket.Holdings.Zip(day.AtClose().Basket.Holdings))
        {
            if (before.Price == 0 || after.Price == 0 || spinningOff.Contains(after.Id))
                continue;
            decimal move = ((after.Price + (paid[after.Id].Sum() / after.Fx)) / before.Price) - 1;
            if (Math.Abs(move) > jump)
                yield return $"{after.Id} moved {move:+0.0%;-0.0%}, from {Words.Number(before.Price)} to {Words.Number(after.Price)}, which no action explains (limit {Words.Percent((double)jump)})";
        }
    }
}
