using IndexLedger.Engine;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Doubts;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Levels;
using IndexLedger.Ledger.Intake;

namespace IndexLedger.Ledger.Doubts;

/// <summary>Doubts a day for which the inbox has something that is not yet a fact.</summary>
internal static class InboxDoubts
{
    private const decimal BasisPoints = 10_000;

    /// <param name="followedBaskets">The name of the supplied baskets that the index follows, if any.</param>
    public static IEnumerable<Doubt> Of(
        IndexDay day,
        Calculator calculator,
        List<InboxItem> items,
        string? followedBaskets
    )
    {
        foreach (var item in items)
        {
            var rows = item.Rows.Concat(item.Replaced).Where(row => IsReadBy(day, row)).ToList();
            HashSet<string> subjects = [.. item.Ids, .. rows.Select(row => row.Key().Subject)];
            if (subjects.Count == 0)
                continue;

            var weights = WeightsIn(day.After.Basket).Concat(calculator.RatesRead(day));
            if (followedBaskets is not null)
                weights = weights.Append(new(followedBaskets, 1));

            var touched = weights.Where(weight => subjects.Contains(weight.Key)).ToList();
            if (touched.Count == 0)
                continue;

            decimal weightBp = Math.Round(BasisPoints * (decimal)Math.Min(1, touched.Sum(weight => weight.Value)), 2);
            string remedy = item.IsRefusal ? "Send it again, or dismiss it." : "Accept or dismiss it.";
            string text =
                $"Inbox item {item.Number} ({Words.Some(item.Files)}) bears on this day, and is not recorded. {remedy}";
            yield return new Doubt(day.Date, DoubtKind.WaitingRow, Id: null, weightBp, DoubtMeasure.Weight, text)
            {
                Ids = [.. touched.Select(weight => weight.Key)],
                Evidence = [$"{Words.Name(DoubtKind.WaitingRow)} {item.Number}"],
            };
        }
    }

    /// <summary>A day earns interest at the rate of the day before.</summary>
    private static bool IsReadBy(IndexDay day, Fact row) =>
        row switch
        {
            SeriesLevel => false,
            InterestRate => row.Date == day.Before.Date,
            _ => day.Before.Date < row.Date && row.Date <= day.Date,
        };

    private static Dictionary<string, double> WeightsIn(Basket basket)
    {
        decimal total = basket.Value();
        return basket.Holdings.ToDictionary(holding => holding.Id, holding => (double)(holding.Value() / total));
    }
}
