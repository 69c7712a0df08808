using System.Text.Json;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Queries;

namespace IndexLedger.Ledger.Tests;

/// <summary>Each shortcut against the plain way, on seeded input.</summary>
public class FastPathTests(TestPostgres postgres)
{
    [Fact]
    public void A_list_of_prices_is_written_as_dotnet_writes_decimals_and_comes_back()
    {
        var random = new Random(1);
        decimal[] prices =
        [
            0,
            0.5m,
            0.0001m,
            1,
            10,
            1.50m,
            -2.5m,
            decimal.MaxValue,
            999_999_999_999_999_999m,
            18_446_744_073_709_551_615m,
            .. Enumerable
                .Range(0, 5000)
                .Select(_ => new decimal(
                    random.Next(),
                    random.Next(3) == 0 ? random.Next() : 0,
                    random.Next(9) == 0 ? 7 : 0,
                    false,
                    (byte)random.Next(20)
                )),
        ];
        foreach (decimal[] list in new[] { prices, [], [7] })
        {
            string json = JsonSerializer.Serialize(new PriceList(list), LedgerJson.Options);
            Assert.Equal($"\"{string.Join(' ', list)}\"", json);
            Assert.Equal(list, JsonSerializer.Deserialize<PriceList>(json, LedgerJson.Options)?.Values);
        }
    }

    [Fact]
    public void Every_fact_comes_back_from_its_event_whatever_the_ids()
    {
        string[] odd = ["A", "AA", "Ä\"\\", "株", new('x', 64)];
        var simulated = Simulated.Market(seed: 3, companies: 30);
        var facts = FactSet.Of([
            .. simulated.All(),
            .. odd.Select(id => new SecurityDetail(Day("2021-01-04"), id, id, $"{id}{id}")),
            .. odd.SelectMany(
                (id, at) =>
                    Enumerable
                        .Range(1, 9)
                        .Where(day => day % (at + 1) == 0)
                        .Select(day => new Close(new(2022, 3, day), id, day))
            ),
            new CorporateAction(
                Day("2021-01-04"),
                "A",
                ActionType.Merger,
                1.5m,
                2,
                0,
                "AA",
                Day("2020-12-01"),
                "EUR",
                "deal-1"
            ),
        ]);
        var back = FactEvents
            .Record(facts)
            .SelectMany(pending => FactEvents.Stated(EventTypes.Deserialize(pending.Type, pending.Payload)));
        Assert.Equal(
            facts.All().OrderBy(fact => fact.Key(), FactKey.Order),
            back.OrderBy(fact => fact.Key(), FactKey.Order)
        );
    }

    [Fact]
    public async Task A_level_followed_through_new_late_and_corrected_ticks_equals_one_worked_out_from_all_of_them()
    {
        await using var ledger = await TestLedger.NewAsync(postgres);
        await ledger.ImportAsync(new SmallMarket("2021-04-01", "2021-04-09").Stock("A", 60).Stock("B", 40).Facts);
        await ledger.CreateAsync("p", SmallMarket.Rulebook("extends: price-weighted", "2021-04-01"));
        await ledger.CalculateAsync();
        var (random, open) = (new Random(2), Instant.FromUtc(2021, 4, 12, 14, 0));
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
