using System.Text.Json;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;

namespace IndexLedger.Ledger.Tests.Events;

/// <summary>Each shortcut against the plain way, on seeded input.</summary>
public class FastPathTests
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
}
