using IndexLedger.Engine.Steps;

namespace IndexLedger.Engine.Rulebooks;

/// <summary>The code under which one series of an index is published.</summary>
public sealed record Ticker(string Currency, string ReturnType, string Code)
{
    public static IReadOnlyList<string> ReturnTypes { get; } = ["price_return", "total_return", "net_return"];

    internal static List<Ticker> ReadAll(Settings byCurrency) =>
        [
            .. byCurrency.Keys.SelectMany(currency =>
                byCurrency.Section(currency, codes => Read(byCurrency, currency, codes))
            ),
        ];

    private static List<Ticker> Read(Settings byCurrency, string currency, Settings codes)
    {
        List<Ticker> tickers = [];
        foreach (string returnType in ReturnTypes)
        {
            if (codes.OptionalText(returnType) is { } code)
                tickers.Add(new Ticker(byCurrency.ParseCurrency(currency, key: currency), returnType, code));
        }
        return tickers;
    }
}
