using IndexLedger.Engine.Facts;
using IndexLedger.Ledger.Queries;

namespace IndexLedger.Ledger.Tests.Queries;

public class IntradayQueryTests(TestPostgres postgres)
{
    [Fact]
    public async Task A_level_followed_through_new_late_and_corrected_ticks_equals_one_worked_out_from_all_of_them()
    {
        await using var ledger = await TestLedger.NewAsync(postgres);
        await ledger.ImportAsync(new SmallMarket("2021-04-01", "2021-04-09").Stock("A", 60).Stock("B", 40).Facts);
        await ledger.CreateAsync("p", SmallMarket.Rulebook("extends: price-weighted", "2021-04-01"));
        await ledger.CalculateAsync();
        var random = new Random(2);
        var open = Instant.FromUtc(2021, 4, 12, 14, 0);
        SortedDictionary<(int Second, string Id), decimal> known = [];
        List<(long Position, string Answer)> answers = [];

        for (int round = 0; round < 25; round++)
        {
            // Mostly onwards, and now and then into the past.
            int start = random.Next(4) == 0 ? random.Next(10 * (round + 1)) : 10 * round;
            var batch = Enumerable
                .Range(0, 6)
                .Select(_ => (Second: start + random.Next(11), Id: random.Next(2) == 0 ? "A" : "B"))
                .Distinct()
                .ToList();
            foreach (var key in batch)
                known[key] = random.Next(30, 70);
            await ledger.CorrectAsync(
                batch.Select(key => new Tick(open + Duration.FromSeconds(key.Second), key.Id, known[key]))
            );

            int until = random.Next(2) == 0 ? int.MaxValue : known.Keys.First().Second + random.Next(10 * (round + 1));
            Dictionary<string, decimal> prices = new() { ["A"] = 60, ["B"] = 40 };
            var levels = known
                .Where(tick => tick.Key.Second <= until)
                .GroupBy(tick => tick.Key.Second)
                .Select(instant =>
                {
                    foreach (var tick in instant)
                        prices[tick.Key.Id] = tick.Value;
                    return prices.Values.Sum();
                })
                .ToList();
            var row = Assert.Single(
                await ledger.RowsAsync(
                    new IntradayQuery(
                        "p",
                        Day("2021-04-12"),
                        until == int.MaxValue ? null : open + Duration.FromSeconds(until)
                    )
                )
            );
            Assert.Equal(
                (round, levels[^1], levels.Max(), levels.Min()),
                (round, row.Exact("level"), row.Exact("high"), row.Exact("low"))
            );
            answers.Add(
                (await ledger.PositionAsync(), await ledger.CsvAsync(new IntradayQuery("p", Day("2021-04-12"))))
            );
        }
        foreach (var (position, answer) in answers)
            Assert.Equal(answer, await ledger.CsvAsync(new IntradayQuery("p", Day("2021-04-12")), position));
    }
}
