using IndexLedger.Engine.Market;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Queries;

namespace IndexLedger.Ledger.Insights;

/// <summary>The securities whose id, ticker or name holds some text.</summary>
public sealed record FindSecurities(string Text, LocalDate On) : IQuery
{
    public async Task<Report> AnswerAsync(Reading reading)
    {
        var market = await reading.SecuritiesAsync();
        return Report.Of(
            "Securities",
            market.Securities.Where(Matches).OrderBy(security => security.Id, StringComparer.Ordinal),
            ("id", Show.Text, security => security.Id),
            ("name", Show.Text, security => security.Attribute("name", On)),
            ("ticker", Show.Text, security => security.Attribute("ticker", On)),
            ("sector", Show.Text, security => security.Attribute("sector", On)),
            ("country", Show.Text, security => security.Attribute("country", On))
        );
    }

    private bool Matches(Security security)
    {
        string?[] names = [security.Id, security.Attribute("ticker", On), security.Attribute("name", On)];
        return names.Any(name => name?.Contains(Text, StringComparison.OrdinalIgnoreCase) == true);
    }
}
