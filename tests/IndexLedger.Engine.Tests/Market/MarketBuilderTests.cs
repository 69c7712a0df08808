using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Market;

namespace IndexLedger.Engine.Tests.Market;

public class MarketBuilderTests
{
    [Theory, InlineData(1, 5, 40), InlineData(2, 5, 400), InlineData(3, 900, 900)]
    public void Batches_corrections_and_withdrawals_in_any_order_leave_the_last_word_and_every_day_is_found(
        int seed,
        int securities,
        int days
    )
    {
        var random = new Random(seed);
        var builder = new MarketBuilder();
        string[] ids = [.. Enumerable.Range(0, securities).Select(number => $"S{number}")];
        Dictionary<(string Id, int Day), decimal> expected = [];
        for (int step = 0; step < days; step++)
        {
            // Squared, so that the days are not spread evenly.
            int day = (int)(days * Math.Pow(random.NextDouble(), 2));
            int kind = random.Next(4);
            var closes = ids.Where(_ => random.Next(kind < 2 ? 10 : 1) < 8)
                .Take(kind < 2 ? securities : 2)
                .Select(id => new Close(Dates.FromDayNumber(day), id, random.Next(1, 999)))
                .ToList();
            if (kind < 2)
                builder.Add(PriceBatch.Of(Dates.FromDayNumber(day), closes));
            else
                closes.ForEach(kind == 2 ? builder.Set : builder.Remove);
            foreach (var close in closes)
            {
                if (kind == 3)
                    expected.Remove((close.Id, day));
                else
                    expected[(close.Id, day)] = close.Price;
            }
        }

        var market = builder.Build();
        foreach (var own in expected.GroupBy(close => close.Key.Id).Where((_, at) => at % 50 < 5))
        {
            var series = market[own.Key].Prices;
            var closes = own.OrderBy(close => close.Key.Day).ToList();
            Assert.Equal(
                closes.Select(close => (close.Key.Day, close.Value)),
                Enumerable.Range(0, series.Count).Select(row => (series.DayAt(row), series.CloseAt(row).ToDecimal()))
            );
            Assert.All(Enumerable.Range(-2, days + 4), day =>
                Assert.Equal(closes.FindLastIndex(close => close.Key.Day <= day), series.LastThrough(day))
            );
        }
    }
}
