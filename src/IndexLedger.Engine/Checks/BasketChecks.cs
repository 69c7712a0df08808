using IndexLedger.Engine.Doubts;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Market;

namespace IndexLedger.Engine.Checks;

/// <summary>Finds supplied baskets that hold a security which has ended, or that trade unusually much.</summary>
/// <param name="closeOn">Null where a security has none on that day.</param>
internal sealed class BasketChecks(MarketData market, Func<string, LocalDate, double?> closeOn, FindingList findings)
{
    // Below this no turnover is unusual, however still the earlier baskets were.
    private const double LeastUnusual = 0.2;

    private const double TimesTheUsual = 2;
    private const int TurnoverDecimals = 10;
    private const int FewestEarlier = 3;
    private const int MostEarlier = 8;

    public static IEnumerable<Mention> MentionsIn(SuppliedBasket basket) =>
        basket.Lines.Select(line => new Mention(line.Id, basket.Date, Through: basket.Date, $"is in {basket.Topic()}"));

    public void Run(SuppliedBasket basket)
    {
        foreach (
            var ending in basket.Lines.Select(line => market[line.Id].Ending(basket.Date)).OfType<CorporateAction>()
        )
        {
            string successor = ending.Type == ActionType.Successor ? $" It goes on as {ending.Other}." : "";
            string text =
                $"{ending.Id} is in {basket.Topic()}, but its {ending.TypeInWords()} went ex on "
                + $"{ending.Date:R}.{successor}";
            findings.Add(new Finding(basket.Date, ending.Id, FindingKind.AfterEnding, text));
        }

        JudgeTurnover(basket);
    }

    private void JudgeTurnover(SuppliedBasket basket)
    {
        var earlier = market
            .Baskets[basket.Name]
            .All.Where(other => other.Date < basket.Date)
            .TakeLast(MostEarlier + 1)
            .ToList();
        if (earlier.Count == 0)
            return;

        double turnover = Turnover(earlier[^1], basket, basket.Date);
        if (turnover <= LeastUnusual)
            return;

        double[] usual = [.. earlier.Zip(earlier.Skip(1), (was, now) => Turnover(was, now, basket.Date))];
        double limit = usual.Length >= FewestEarlier ? TimesTheUsual * usual.Max() : DoubtLimits.Default.BasketTurnover;
        if (turnover <= limit)
            return;

        string past = usual.Length > 0 ? $" Those before it had at most {usual.Max():0.#%}." : "";
        string text =
            $"The basket {basket.Name} of {basket.Date:R} has a turnover of {turnover:0.#%} from that of "
            + $"{earlier[^1].Date:R}.{past} "
            + "Is it another portfolio's, or cut short?";
        findings.Add(new Finding(basket.Date, Id: null, FindingKind.BasketTurnover, text));
    }

    /// <summary>One-way. Where shares cannot be priced, each security counts the same.</summary>
    private double Turnover(SuppliedBasket was, SuppliedBasket now, LocalDate date)
    {
        var before = Values(was, date);
        var after = Values(now, date);
        bool isPriced = before.Concat(after).All(line => line.Value > 0);
        var weightsBefore = Weights(before, isPriced);
        var bought = Weights(after, isPriced).Select(line => line.Value - weightsBefore.GetValueOrDefault(line.Key));
        return Math.Round(bought.Where(change => change > 0).Sum(), TurnoverDecimals);
    }

    private static Dictionary<string, double> Weights(List<(string Id, double Value)> lines, bool isPriced)
    {
        double total = lines.Sum(line => line.Value);
        return lines
            .GroupBy(line => line.Id)
            .ToDictionary(
                same => same.Key,
                same => same.Sum(line => isPriced ? line.Value / total : 1.0 / lines.Count)
            );
    }

    private List<(string Id, double Value)> Values(SuppliedBasket basket, LocalDate date) =>
        [
            .. basket.Lines.Select(line =>
                (market.CurrentId(line.Id, date), (double)line.Factored() * ValueOfOne(line.Id, basket, date))
            ),
        ];

    /// <summary>Of one unit of a line, in US dollars where a rate is known; 0 where it has no recent close.</summary>
    private double ValueOfOne(string id, SuppliedBasket basket, LocalDate date)
    {
        if (basket.Terms == BasketTerms.Weight)
            return 1;

        var security = market[id];
        foreach (var day in Dates.Between(date.PlusDays(-DataChecks.ContextDays), date).Reverse())
        {
            if (closeOn(id, day) is not { } close)
                continue;

            // The basket counts the shares of its own day.
            decimal splitsSince = security
                .Actions.Where(action => basket.Date < action.Date && action.Date <= day)
                .SplitRatio();
            decimal splitsToCome = security
                .Actions.Where(action => day < action.Date && action.Date <= basket.Date)
                .SplitRatio();
            string currency = security.Attribute("currency", day) ?? "USD";
            decimal fx = Currencies.CrossRate(currency, "USD", code =>
                market.FxRates.GetValueOrDefault(code)?.On(day)?.PerUsd ?? 1
            );
            return close * (double)(fx * splitsSince / splitsToCome);
        }

        return 0;
    }
}
