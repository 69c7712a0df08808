using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Market;
using IndexLedger.Engine.Steps;

namespace IndexLedger.Engine.Levels;

/// <summary>What makes a calculated day too doubtful to publish with nobody looking.</summary>
public sealed class DayChecks
{
    // Longer than any run of holidays, so that an exchange's previous trading day is known.
    private const int LongestClosureDays = 20;

    private readonly decimal maxMissingWeight;
    private readonly double maxMissingCandidates;
    private readonly decimal maxJump;

    internal DayChecks(Settings settings)
    {
        maxMissingWeight = settings.Exact("missing_weight", fallback: 0.02m, min: 0, max: 1);
        maxMissingCandidates = settings.Number("missing_candidates", fallback: 0.05m, min: 0, max: 1);
        maxJump = settings.Exact("jump", fallback: 0.25m, min: Settings.AboveZero);
    }

    /// <summary>Why the day should be held; nothing where it may go out.</summary>
    public IEnumerable<string> Doubts(IndexDay day, Pricing pricing)
    {
        if (day.Level.Marks is null)
            return [];
        var market = pricing.Market;
        var previous = day.Before.HasStarted() ? pricing.Calendar.Add(day.Date, -1) : day.Date;
        bool IsAwaited(string id) => AwaitsClose(market[id], day.Date, previous, market);

        List<string?> doubts = [MissingWeight("index", day.AtClose().Basket, IsAwaited)];
        doubts.AddRange(day.After.ProFormas.Select(proForma => MissingWeight("pro forma", proForma.Basket, IsAwaited)));
        doubts.AddRange(day.Determinations.OfType<ReviewHeld>().Select(review => MissingCandidates(review, IsAwaited)));
        if (day.Before.HasStarted())
            doubts.AddRange(Jumps(day, market, previous));
        return doubts.OfType<string>();
    }

    /// <summary>A stock that was already halted, or whose exchange is shut, is not awaited.</summary>
    private static bool AwaitsClose(Security security, LocalDate date, LocalDate previous, MarketData market)
    {
        if (security.HasClose(date) || security.Ending(date) is not null)
            return false;
        var exchange = market.FindCalendar(security.Attribute("exchange", date) ?? "");
        if (exchange is null || !exchange.Knows(date) || !exchange.Knows(date.PlusDays(-LongestClosureDays)))
            return security.HasClose(previous);
        return exchange.IsOpen(date) && security.HasClose(exchange.Add(date, -1));
    }

    private string? MissingWeight(string basketName, Basket basket, Func<string, bool> isAwaited)
    {
        var missing = basket
            .Constituents()
            .Where(holding => isAwaited(holding.Id))
            .OrderByDescending(holding => holding.Value())
            .ToList();
        decimal weight = missing.Sum(holding => holding.Value()) / basket.Value();
        if (weight <= maxMissingWeight)
            return null;
        string limit = Words.Percent((double)maxMissingWeight);
        string ids = Words.Some(missing.ConvertAll(holding => holding.Id));
        return $"{Words.Percent((double)weight)} of the {basketName} has no close (limit {limit}): {ids}";
    }

    private string? MissingCandidates(ReviewHeld review, Func<string, bool> isAwaited)
    {
        int candidates = review.Candidates.Length;
        string[] missing = [.. review.Candidates.Select(candidate => candidate.Id).Where(isAwaited)];
        if (missing.Length <= maxMissingCandidates * candidates)
            return null;
        return $"{missing.Length} of the review's {candidates} candidates have no close: {Words.Some(missing)}";
    }

    private IEnumerable<string> Jumps(IndexDay day, MarketData market, LocalDate previous)
    {
        var spinOffs = market.Actions(previous, day.Date).Where(action => action.Type == ActionType.SpinOff);
        var spinOffParents = spinOffs.Select(action => action.Id).ToHashSet();
        var dividends = (day.Level.Dividends ?? []).ToLookup(
            dividend => dividend.Security,
            dividend => dividend.Amount
        );
        foreach (var (before, after) in day.AtOpen().Basket.Holdings.Zip(day.AtClose().Basket.Holdings))
        {
            if (before.Price == 0 || after.Price == 0 || spinOffParents.Contains(after.Id))
                continue;
            decimal dividend = dividends[after.Id].Sum() / after.Fx;
            decimal move = ((after.Price + dividend) / before.Price) - 1;
            if (Math.Abs(move) <= maxJump)
                continue;
            yield return $"{after.Id} moved {move:+0.0%;-0.0%}, "
                + $"from {Words.Number(before.Price)} to {Words.Number(after.Price)}, "
                + $"which no action explains (limit {Words.Percent((double)maxJump)})";
        }
    }
}
