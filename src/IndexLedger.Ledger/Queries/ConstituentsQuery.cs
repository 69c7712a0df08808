using IndexLedger.Engine;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Market;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Publishing;

namespace IndexLedger.Ledger.Queries;

/// <summary>The basket behind a day's close, or for the open after it.</summary>
public sealed record ConstituentsQuery(string Index, LocalDate On, bool NextOpen = false) : IndexQuery(Index)
{
    protected override LocalDate? Day => On;

    protected override async Task<Report> AnswerAsync(Reading reading, IndexRecord index)
    {
        var day = (await reading.DayAsync(index, On)).Day;
        List<string> notes = day.Date == On ? [] : [$"{On:R} has no level; this is the last day before it."];
        var (title, state) = ($"{Index}: constituents at the close of {day.Date:R}", day.AtClose());
        if (NextOpen)
        {
            var open = await NextOpenAsync(reading, index, day, notes);
            (title, state) = ($"{Index}: constituents for the open of {open.Date:R}", open.AtOpen());
        }
        var carried = NextOpen ? [] : day.Level.Marks?.Carried ?? [];
        return Table(title, state, index.Rulebook.Currency, carried, await reading.SecuritiesAsync(), day.Date) with
        {
            Notes =
            [
                .. notes,
                $"{Words.Count(state.Basket.Constituents().Count(), "constituent")}; divisor {state.Divisor}.",
            ],
        };
    }

    /// <summary>As it was published, where it has been; otherwise as the actions recorded so far foretell.</summary>
    internal static async Task<IndexDay> NextOpenAsync(
        Reading reading,
        IndexRecord index,
        IndexDay day,
        List<string> notes
    )
    {
        var later = await History.DaysAsync(reading.View, index.Id, day.Date.PlusDays(1), day.Date.PlusDays(20));
        if (later.Find(next => next.Day.Level.Marks is not null) is { } published)
            return published.Day;
        notes.Add("That open is not published yet. This basket follows the actions and deletions recorded so far.");
        using var markets = new Markets();
        return (
            await new Publisher(reading.View, index, markets).CalculatorAsync(day.After, day.Date.PlusDays(20))
        ).NextOpen(day.After);
    }

    private static Report Table(
        string title,
        IndexState state,
        string currency,
        string[] carried,
        MarketData securities,
        LocalDate date
    )
    {
        decimal total = state.Basket.Value();
        var rows = state
            .Basket.Constituents()
            .Select(holding => (Holding: holding, Security: (Security?)securities[holding.Id]));
        if (state.Basket.Cash != 0)
            rows = rows.Append((new(Basket.CashId, state.Basket.Cash, 1, currency, 1), null));
        bool isMixed = rows.Any(row => row.Holding.Currency != currency);
        return Report.Of(
            title,
            rows.OrderByDescending(row => row.Holding.Value()),
            ("id", Show.Text, row => row.Holding.Id),
            ("name", Show.Text, row => row.Security is null ? "Cash" : row.Security.Attribute("name", date)),
            ("shares", Show.Number, row => row.Holding.Shares),
            ("price", Show.Level, row => row.Holding.Price),
            ("currency", isMixed ? Show.Text : Show.Hidden, row => row.Holding.Currency),
            ("fx", isMixed ? Show.Number : Show.Hidden, row => row.Holding.Fx),
            ("weight", Show.Weight, row => Precision.Level(row.Holding.Value() / total)),
            ("carried", carried.Length > 0 ? Show.Text : Show.Hidden, row => carried.Contains(row.Holding.Id)),
            ("ticker", Show.Hidden, row => row.Security?.Attribute("ticker", date)),
            ("sector", Show.Hidden, row => row.Security?.Attribute("sector", date)),
            ("divisor", Show.Hidden, _ => state.Divisor)
        );
    }
}
