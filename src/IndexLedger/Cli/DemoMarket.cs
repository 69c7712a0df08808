using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Simulation;

namespace IndexLedger.Cli;

/// <summary>The demo's simulated market, which is the same on every run.</summary>
internal static class DemoMarket
{
    public const int Companies = 400;

    public static readonly LocalDate FirstClose = new(2021, 1, 4);
    public static readonly LocalDate LastClose = new(2025, 12, 12);

    private const int Seed = 20;
    private const int DaysAnnouncedAhead = 14;

    private const int LastTradingHour = 6;
    private const int DiscountSteps = 5;
    private const decimal DiscountPerStepAndHour = 0.0005m;

    /// <summary>Units for a dollar, of the currencies in which shipped rulebooks are calculated or published.</summary>
    private static readonly Dictionary<string, double> FurtherCurrencies = new()
    {
        ["AUD"] = 1.45,
        ["CNY"] = 6.9,
        ["JPY"] = 130,
        ["SAR"] = 3.75,
        ["ZAR"] = 17,
    };

    private static readonly LocalDate TickDay = new(2025, 12, 8);
    private static readonly LocalTime OpeningTime = new(9, 30);

    /// <summary>
    /// Everything through the last close, and the dividends and splits announced for the two weeks after.
    /// </summary>
    public static FactSet Generate()
    {
        var lastAnnounced = LastClose.PlusDays(DaysAnnouncedAhead);
        var plan = SimulationPlan.UnitedStates(Seed, Companies, from: FirstClose, through: lastAnnounced);
        var market = SimulatedMarket.Generate(plan with { FurtherCurrencies = FurtherCurrencies });

        var prices = market.Prices.Where(batch => batch.Date <= LastClose);
        var others = market.Others.Where(fact => fact.Date <= LastClose || IsAnnouncedAhead(fact));
        var ticks = SimulateTicks(market.Prices.Single(batch => batch.Date == TickDay));
        return new FactSet(Prices: [.. prices], Others: [.. others, .. ticks]);
    }

    private static bool IsAnnouncedAhead(Fact fact) =>
        fact is CorporateAction { Type: ActionType.Dividend or ActionType.Split };

    /// <summary>Each security trades once an hour, on its way from just below its close.</summary>
    private static IEnumerable<Fact> SimulateTicks(PriceBatch closes)
    {
        var newYork = DateTimeZoneProviders.Tzdb["America/New_York"];
        var open = TickDay.At(OpeningTime).InZoneStrictly(newYork).ToInstant();
        for (int hour = 0; hour <= LastTradingHour; hour++)
        {
            foreach (var (place, close) in closes.Facts().Index())
            {
                var time = open + Duration.FromHours(hour) + Duration.FromSeconds(place);
                int hoursLeft = LastTradingHour - hour;
                int steps = place % DiscountSteps;
                decimal discount = hoursLeft * steps * DiscountPerStepAndHour;
                decimal price = Math.Round(close.Price * (1 - discount), decimals: 2);
                yield return new Tick(time, close.Id, price);
            }
        }
    }
}
