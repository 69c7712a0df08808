using IndexLedger.Engine;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Market;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Publishing;
using static IndexLedger.Ledger.Queries.Reports;

namespace IndexLedger.Ledger.Queries;

/// <summary>The basket behind a day's close, or for the open after it.</summary>
public sealed record ConstituentsQuery(string Index, LocalDate On, bool NextOpen = false) : IndexQuery(Index)
{
    // Longer than any closure, so that the next open lies within it.
    private const int DaysToNextOpen = 20;

    protected override LocalDate? Day => On;

    /// <summary>As it was published, where it has been; otherwise as the actions recorded so far foretell.</summary>
    internal static async Task<IndexDay> NextOpenAsync(
        Reading reading,
        IndexRecord index,
        IndexDay day,
        List<string> notes
    )
    {
        var horizon = day.Date.PlusDays(DaysToNextOpen);
        var laterDays = await History.DaysAsync(reading.View, index.Id, day.Date.PlusDays(1), horizon);
        if (laterDays.Find(later => later.Day.Level.Marks is not null) is { } nextTradingDay)
            return nextTradingDay.Day;

        notes.Add("That open is not published yet. This basket follows the actions and deletions recorded so far.");
        using var markets = new Markets();
        var calculator = await new Publisher(reading.View, index, markets).CalculatorAsync(day.After, horizon);
        return calculator.NextOpen(day.After);
    }

    internal static Report AtClose(IndexRecord index, IndexDay day, MarketData securities) =>
        Table(CloseOf(day), index, securities, day.Date);

    protected override async Task<Report> AnswerAsync(Reading reading, IndexRecord index)
    {
        var day = (await reading.DayAsync(index, On)).Day;
        List<string> notes = day.Date == On ? [] : [$"{On:R} has no level; this is the last day before it."];
        Snapshot snapshot;
        if (NextOpen)
        {
            var open = await NextOpenAsync(reading, index, day, notes);
            snapshot = new Snapshot($"for the open of {open.Date:R}", open.AtOpen(), Carried: []);
        }
        else
        {
            snapshot = CloseOf(day);
        }

        int count = snapshot.State.Basket.Constituents().Count();
        notes.Add($"{Words.Count(count, "constituent")}; divisor {snapshot.State.Divisor}.");
        var securities = await reading.SecuritiesAsync();
        return Table(snapshot, index, securities, day.Date) with { Notes = notes };
    }

    private static Snapshot CloseOf(IndexDay day) =>
        new($"at the close of {day.Date:R}", day.AtClose(), day.Level.Marks?.Carried ?? []);

    private static Report Table(Snapshot snapshot, IndexRecord index, MarketData securities, LocalDate date)
    {
        string currency = index.Rulebook.Currency;
        var basket = snapshot.State.Basket;
        decimal basketValue = basket.Value();
        bool IsCash(Holding holding) => holding.Id == Basket.CashId && basket.Find(holding.Id) != holding;
        Row RowOf(Holding holding) => new(holding, IsCash(holding) ? null : securities[holding.Id]);
        var rows = basket.ConstituentsAndCash(currency).Select(RowOf).ToList();
        string? TickerOf(Row row) => row.Security?.Attribute(Identifiers.Ticker, date);
        bool hasOtherCurrencies = rows.Exists(row => row.Holding.Currency != currency);

        var table = Report.Of(
            $"{index.Id}: constituents {snapshot.When}",
            rows.OrderByDescending(row => row.Holding.Value()),
            ("id", Show.Text, row => row.Holding.Id),
            ("name", Show.Text, row => row.Security is null ? "Cash" : row.Security.Attribute("name", date)),
            ("shares", Show.Number, row => row.Holding.Shares),
            ("price", Show.Level, row => row.Holding.Price),
            ("currency", ShownIf(hasOtherCurrencies), row => row.Holding.Currency),
            ("fx", ShownIf(hasOtherCurrencies, Show.Number), row => row.Holding.Fx),
            ("weight", Show.Weight, row => Precision.Level(row.Holding.Value() / basketValue)),
            ("carried", ShownIf(snapshot.Carried.Length > 0), row => snapshot.Carried.Contains(row.Holding.Id)),
            ("ticker", ShownIf(rows.Exists(row => (TickerOf(row) ?? row.Holding.Id) != row.Holding.Id)), TickerOf),
            ("sector", Show.Hidden, row => row.Security?.Attribute("sector", date)),
            ("divisor", Show.Hidden, _ => snapshot.State.Divisor)
        );
        return table.WithIdentifiers(securities, date, isShown: scheme => scheme == Identifiers.Isin);
    }

    private sealed record Snapshot(string When, IndexState State, string[] Carried);

    /// <param name="Security">Null for cash.</param>
    private sealed record Row(Holding Holding, Security? Security);
}
