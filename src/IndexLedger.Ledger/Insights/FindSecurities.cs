using IndexLedger.Engine;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Market;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Queries;

namespace IndexLedger.Ledger.Insights;

/// <summary>The securities whose id or name holds some text, or any identifier that they have ever had.</summary>
public sealed record FindSecurities(string Text, LocalDate On) : IQuery
{
    /// <inheritdoc cref="IdentifierReports.Describe"/>
    public static string IdentifiersOf(Security security, LocalDate date) => IdentifierReports.Describe(security, date);

    public async Task<Report> AnswerAsync(Reading reading)
    {
        var market = await reading.SecuritiesAsync();
        var licensed = reading.Licensed.IsLimited ? await HoldersQuery.EverHeldAsync(reading, On) : null;
        var matches = market
            .Securities.Where(security => licensed?.Contains(security.Id) != false && Matches(security))
            .OrderBy(security => security.Id, StringComparer.Ordinal)
            .ToList();
        bool IsShown(string name) => matches.Exists(security => security.Attribute(name, On) is not null);
        var report = Report.Of(
            "Securities",
            matches,
            ("id", Show.Text, security => security.Id),
            ("name", Show.Text, security => security.Attribute("name", On)),
            ("ticker", Show.Text, security => security.Attribute("ticker", On)),
            ("sector", Show.Text, security => security.Attribute("sector", On)),
            ("country", Show.Text, security => security.Attribute("country", On)),
            ("exchange", Reports.ShownIf(IsShown("exchange")), security => security.Attribute("exchange", On)),
            ("formerly", Reports.ShownIf(matches.Exists(security => Formerly(security) is not null)), Formerly),
            (Identifiers.JoinedInto, Reports.ShownIf(IsShown(Identifiers.JoinedInto)), security =>
                security.Attribute(Identifiers.JoinedInto, On)
            )
        );
        return report.WithIdentifiers(market, On, IsShown);
    }

    /// <summary>Its earlier identifiers, each with the first day of the next.</summary>
    private string? Formerly(Security security)
    {
        List<string> former = [];
        foreach (string scheme in Identifiers.All.Where(security.Attributes.ContainsKey))
        {
            foreach (var change in security.Attributes[scheme].DatesIn(Dates.Beginning, On))
            {
                string? before = security.Attribute(scheme, change.PlusDays(-1));
                if (before is not null && before != security.Attribute(scheme, change))
                    former.Add($"{before} before {change:R}");
            }
        }
        return former.Count == 0 ? null : string.Join("; ", former);
    }

    private bool Matches(Security security)
    {
        var identifiers = security.Attributes.Where(attribute => Identifiers.MayBeOne(attribute.Key));
        string[] names =
        [
            security.Id,
            security.Attribute("name", On) ?? "",
            .. identifiers.SelectMany(attribute => attribute.Value.Values),
        ];
        return names.Any(name =>
            Identifiers.PlainTicker(name).Contains(Identifiers.PlainTicker(Text), StringComparison.OrdinalIgnoreCase)
        );
    }
}
