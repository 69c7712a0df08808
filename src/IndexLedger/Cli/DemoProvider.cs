using IndexLedger.Engine;
using IndexLedger.Engine.Calendars;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Levels;
using IndexLedger.Engine.Market;
using IndexLedger.Engine.Simulation;
using IndexLedger.Files.Reports;
using IndexLedger.Files.Rulebooks;

namespace IndexLedger.Cli;

/// <summary>
/// A simulated provider's equal-weighted index on the demo's market, as files to take over and to shadow. On one day
/// the provider has a wrong close.
/// </summary>
internal static class DemoProvider
{
    public const string Folder = "provider";

    private const decimal BaseValue = 1000;
    private const decimal DivisorAtHandOver = 1_000_000;
    private const int ShareDecimals = 6;
    private const string WrongSecurity = "SIM00239";
    private const decimal WrongFactor = 1.2m;

    private static readonly LocalDate BaseDate = new(2021, 3, 19);
    private static readonly LocalDate HandOver = new(2025, 6, 30);
    private static readonly LocalDate WrongDay = new(2025, 8, 5);

    public static void Write(FactSet market, string parentFolder)
    {
        string folder = Directory.CreateDirectory(Path.Combine(parentFolder, Folder)).FullName;
        var days = Calculate(market);
        var handOver = days.Single(day => day.Date == HandOver).After;
        var wrongDay = days.Single(day => day.Date == WrongDay).AtClose();
        decimal scale = DivisorAtHandOver / handOver.Divisor;
        decimal SharesOf(Holding holding) => Math.Round(holding.Shares * scale, ShareDecimals);

        Write(
            folder,
            "levels.csv",
            ["date", "series", "level"],
            days.SelectMany(day =>
                new object?[][]
                {
                    [day.Date, "SIM-PR", Precision.Official(day.Level.Levels.PriceReturn)],
                    [day.Date, "SIM-TR", Precision.Official(day.Level.Levels.TotalReturn)],
                }
            )
        );
        Write(
            folder,
            "basket.csv",
            ["date", "basket", "id", "shares"],
            handOver
                .Basket.Constituents()
                .Select(object?[] (holding) => [HandOver, "hand-over", holding.Id, SharesOf(holding)])
        );
        Write(
            folder,
            "constituents.csv",
            ["date", "id", "shares", "price", "divisor"],
            wrongDay
                .Basket.Constituents()
                .Select(
                    object?[] (holding) =>
                        [
                            WrongDay,
                            holding.Id,
                            SharesOf(holding),
                            holding.Price,
                            Precision.Level(wrongDay.Divisor * scale),
                        ]
                )
        );
    }

    private static List<IndexDay> Calculate(FactSet market)
    {
        var builder = new MarketBuilder().Add(market);
        foreach (var fact in ShippedCalendars.Named("XNYS").Facts())
            builder.Set(fact);

        var close = market
            .Prices.Single(batch => batch.Date == WrongDay)
            .Facts()
            .Single(each => each.Id == WrongSecurity);
        builder.Set(close with { Price = Math.Round(close.Price * WrongFactor, decimals: 2) });

        var rulebook = RulebookFile.Shipped("equal-weight").With(SimulationPlan.Universe, BaseDate, BaseValue).Rulebook;
        return
        [
            .. new Calculator(new IndexTerms(rulebook), builder.Build()).Run(IndexState.Empty, DemoMarket.LastClose),
        ];
    }

    private static void Write(string folder, string name, string[] columns, IEnumerable<object?[]> rows)
    {
        using var output = new StreamWriter(Path.Combine(folder, name));
        ReportWriter.WriteCsv(columns, rows, output);
    }
}
