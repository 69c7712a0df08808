using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Market;

namespace IndexLedger.Engine.Doubts;

/// <summary>Doubts the basket that a review sets: how many it holds, and their weights.</summary>
internal sealed class ReviewDoubts(JudgedDay day)
{
    // A review that keeps less than this share of the count has more likely lost its candidates.
    private const double LeastShareKept = 2.0 / 3;

    // Counts come at least once a year.
    private const int CountDays = 366;

    private const int TurnoverDecimals = 10;

    private readonly DoubtLimits limits = day.Limits;

    /// <param name="weighsByShares">Whether reviews read share counts.</param>
    public void Find(bool weighsByShares)
    {
        foreach (var set in day.Day.Determinations.OfType<ProFormaSet>())
        {
            var (review, basket, _) = set.ProForma;

            // A supplied basket is set again at every close, and is judged at its own.
            if (review.Basket is not null && review.Implementation > day.Date)
                continue;

            if (review.Basket is { } supplied)
                JudgeTurnover(basket, supplied);
            else
                JudgeCount(basket);

            var doubted = weighsByShares ? JudgeShareCounts(basket) : [];
            JudgeLargest(basket, doubted);
        }
    }

    private void JudgeTurnover(Basket proForma, string supplied)
    {
        double basketValue = (double)proForma.Value();
        double WeightBought(Holding holding)
        {
            double weightNow = day.Close.Find(holding.Id) is { } held ? day.WeightOf(held) : 0;
            return Math.Max(0, ((double)holding.Value() / basketValue) - weightNow);
        }

        double turnover = proForma.Holdings.Sum(WeightBought);
        if (Math.Round(turnover - limits.BasketTurnover, TurnoverDecimals) <= 0)
            return;

        string text =
            $"The supplied basket trades {turnover:0.##%} of the index. Is it another portfolio's, or cut short?";
        day.Doubts.Add(
            new Doubt(
                day.Date,
                DoubtKind.BasketTurnover,
                Id: null,
                DoubtList.InBasisPoints(turnover),
                DoubtMeasure.Weight,
                text
            )
            {
                Evidence = [$"{Words.Name(DoubtKind.BasketTurnover)} {supplied}"],
            }
        );
    }

    private void JudgeCount(Basket proForma)
    {
        int held = day.Close.Constituents().Count();
        int chosen = proForma.Constituents().Count();
        var dropped = day.Close.Constituents().Where(holding => !proForma.Contains(holding.Id)).ToList();
        double weight = dropped.Sum(day.WeightOf);
        if (held - chosen < 2 || chosen >= LeastShareKept * held || weight <= limits.Turnover)
            return;

        string text =
            $"A review chooses {chosen} securities, where the index has {held}. Is one of its inputs missing?";
        var ids = dropped.Select(holding => holding.Id);
        day.Doubts.AddGroup(DoubtKind.MembershipChange, ids, weight, DoubtMeasure.Weight, text);
    }

    /// <summary>Where index shares do not follow the count, a wrong one first tells at a review.</summary>
    /// <returns>Those that it doubts.</returns>
    private HashSet<string> JudgeShareCounts(Basket proForma)
    {
        HashSet<string> doubted = [];
        double basketValue = (double)proForma.Value();
        foreach (var holding in proForma.Constituents())
        {
            var security = day.Market[holding.Id];
            if (LastGrossMove(security) is not { } move)
                continue;

            double weight = (double)holding.Value() / basketValue;
            double weightIfExpected = weight / (weight + ((1 - weight) * move.Ratio));
            double weightMoved = weight - weightIfExpected;
            if (!limits.DoubtsShares(move.Ratio, weightMoved))
                continue;

            // A count that the index already reflects was judged when it came in.
            double weightNow = day.Close.Find(holding.Id) is { } held ? day.WeightOf(held) : 0;
            bool isReflected = weightNow > 0 && Math.Abs(weight - weightNow) < Math.Abs(weightMoved) / 4;
            if (isReflected || (weightNow == 0 && Explanations.PowerOfTen(move.Ratio) == 0))
                continue;

            string text = $"A review reads this count. {move.Describe()}";
            string evidence = $"{move.FloatShares:0}";
            day.Doubts.Add(DoubtKind.ShareChange, holding.Id, weightMoved, DoubtMeasure.Weight, text, evidence);
            doubted.Add(holding.Id);
        }

        return doubted;
    }

    /// <summary>
    /// A daily file gives a wrong count again and again, so the last one need not be the one that moved.
    /// </summary>
    private ShareCountMove? LastGrossMove(Security security)
    {
        double laterRatio = 1;
        foreach (var date in security.ShareCounts.DatesIn(day.Date.PlusDays(-CountDays), day.Date).Reverse())
        {
            if (ShareCountMove.Of(security, date, day.Market, day.Pricing.Calendar) is not { } move)
                break;
            if (DoubtLimits.IsGross(move.Ratio))
                return DoubtLimits.IsGross(move.Ratio * laterRatio) ? move : null;
            laterRatio *= move.Ratio;
        }

        return null;
    }

    /// <summary>Whichever input is behind it.</summary>
    private void JudgeLargest(Basket proForma, HashSet<string> doubted)
    {
        var heldWeights = day.Close.Constituents().Select(day.WeightOf).ToList();
        if (proForma.Holdings.Length == 0 || heldWeights.Count == 0)
            return;

        var largest = proForma.Holdings.MaxBy(holding => holding.Value());
        double weight = (double)(largest.Value() / proForma.Value());
        double timesTheLargest = weight / heldWeights.Max();
        if (doubted.Contains(largest.Id) || !limits.DoubtsGiant(weight, timesTheLargest))
            return;

        double weightNow = day.Close.Find(largest.Id) is { } held ? day.WeightOf(held) : 0;
        string text =
            $"A review gives {largest.Id} {weight:0.##%} of the weight, {timesTheLargest:#,0.#} times the largest "
            + "that the index has now. Is a value that the review reads in another unit?";
        day.Doubts.Add(
            DoubtKind.ReviewWeight,
            largest.Id,
            weight - weightNow,
            DoubtMeasure.Weight,
            text,
            $"{weight:G2}"
        );
    }
}
