using IndexLedger.Engine;
using IndexLedger.Engine.Determinations;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Publishing;
using IndexLedger.Ledger.Queries;

namespace IndexLedger.Ledger.Subscribers;

/// <summary>The body of a day's levels file: a row for each currency and return type.</summary>
internal static class LevelsTable
{
    public const string CurrencyColumn = "currency";

    public static async Task<Report> BuildAsync(Reading reading, IndexRecord index, IndexDay day)
    {
        var points = Differences.Points([day]);
        List<Row> rows = [];
        foreach (string currency in index.Rulebook.OtherCurrencies.Prepend(index.Rulebook.Currency))
        {
            var summary = await FindSummaryAsync(reading, index, day.Date, currency);
            if (summary is null)
                continue;
            var levels = summary.Levels;
            rows.Add(new Row(currency, summary, "price_return", levels.PriceReturn, DividendPoints: 0));
            rows.Add(new Row(currency, summary, "total_return", levels.TotalReturn, DividendPoints: points.Gross));
            rows.Add(new Row(currency, summary, "net_return", levels.NetReturn, DividendPoints: points.Net));
        }

        return Report.Of(
            "",
            rows,
            (CurrencyColumn, Show.Text, row => row.Currency),
            ("return_type", Show.Text, row => row.ReturnType),
            ("ticker", Show.Text, row => FindTicker(index, row)),
            ("level", Show.Number, row => row.Level),
            ("official", Show.Text, row => $"{Precision.Official(row.Level):0.00}"),
            ("divisor", Show.Number, row => row.Summary.Divisor == 0 ? null : row.Summary.Divisor),
            ("dividend_points", Show.Number, row => ConvertDividendPoints(row, day))
        );
    }

    private static async Task<DaySummary?> FindSummaryAsync(
        Reading reading,
        IndexRecord index,
        LocalDate date,
        string currency
    )
    {
        try
        {
            var days = await new LevelsQuery(index.Id, From: date, To: date, currency).DaysAsync(reading, index);
            return days.Single();
        }
        catch (RefusalException) when (currency != index.Rulebook.Currency)
        {
            // With no rate for a further currency its rows are left out. The index's own must not wait for them.
            return null;
        }
    }

    private static string? FindTicker(IndexRecord index, Row row)
    {
        var tickers = index.Rulebook.Tickers;
        var ticker = tickers.FirstOrDefault(each => each.Currency == row.Currency && each.ReturnType == row.ReturnType);
        return ticker?.Code;
    }

    private static decimal ConvertDividendPoints(Row row, IndexDay day)
    {
        if (row.DividendPoints == 0)
            return 0;
        decimal convertedLevel = row.Summary.Levels.PriceReturn;
        decimal ownLevel = day.Level.Levels.PriceReturn;
        return Precision.Level(row.DividendPoints * convertedLevel / ownLevel);
    }

    /// <param name="Summary">The day in the row's currency.</param>
    /// <param name="DividendPoints">Of the index in its own currency.</param>
    private sealed record Row(
        string Currency,
        DaySummary Summary,
        string ReturnType,
        decimal Level,
        decimal DividendPoints
    );
}
