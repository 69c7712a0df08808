using IndexLedger.Engine;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Publishing;
using IndexLedger.Ledger.Queries;

namespace IndexLedger.Ledger.Subscribers;

public enum FileKind
{
    Levels,
    Constituents,
    NextOpen,
    ProForma,
    Actions,
    Notices,
}

/// <summary>One of a day's files. Each row names the index, the day and its version, so a row stands alone in any spreadsheet.</summary>
public sealed record SubscriberFile(string Index, LocalDate On, FileKind Kind) : IndexQuery(Index)
{
    private const int DaysAhead = 31;

    protected override LocalDate? Day => On;
    protected override bool NeedsBasket => Kind is not (FileKind.Levels or FileKind.Notices);

    public static IEnumerable<FileKind> KindsOf(IndexRecord index) =>
        index.Rulebook.IsDerived ? [FileKind.Levels, FileKind.Notices] : Enum.GetValues<FileKind>();

    protected override async Task<Report> AnswerAsync(Reading reading, IndexRecord index)
    {
        var day = (await reading.DayAsync(index, On)).Day;
        var summary = (await reading.SummariesAsync(Index, day.Date, day.Date)).Single();
        var body = Kind switch
        {
            FileKind.Levels => await LevelsAsync(reading, index, day),
            FileKind.Constituents or FileKind.NextOpen => Without(
                await new ConstituentsQuery(Index, On, Kind == FileKind.NextOpen).AnswerAsync(reading),
                "back_tested"
            ),
            FileKind.ProForma => await ProFormaAsync(reading, index, day),
            FileKind.Actions => await ActionsAsync(reading, day),
            _ => await NoticesAsync(reading, day),
        };
        var rates = await RateCorrections.ReadAsync(
            reading.View,
            index,
            Kind == FileKind.Levels ? index.Rulebook.OtherCurrencies : []
        );
        string? NoteOf(object?[] row) =>
            Kind == FileKind.Levels && row is [string currency, ..]
                ? rates.Note(summary, currency)
                : LevelsQuery.Note(summary);
        return new(
            $"{Index}_{day.Date:R}_{Words.Name(Kind)}.v{summary.Version}",
            [new("index"), new("date"), new("version"), new("note"), .. body.Columns],
            [.. body.Rows.Select(row => (object?[])[Index, day.Date, summary.Version, NoteOf(row), .. row])]
        )
        {
            FileName = $"{Index}_{day.Date:R}_{Words.Name(Kind)}.v{summary.Version}.csv",
        };
    }

    private static Report Without(Report report, string column) =>
        report.ColumnOf(column) is var at
            ? report with
            {
                Columns = [.. report.Columns.Where((_, other) => other != at)],
                Rows = [.. report.Rows.Select(row => (object?[])[.. row[..at], .. row[(at + 1)..]])],
            }
            : report;

    private async Task<Report> LevelsAsync(Reading reading, IndexRecord index, IndexDay day)
    {
        var points = Differences.Points([day]);
        List<(string Currency, DaySummary Day)> series = [];
        foreach (string currency in index.Rulebook.OtherCurrencies.Prepend(index.Rulebook.Currency))
        {
            try
            {
                series.Add(
                    (
                        currency,
                        (await new LevelsQuery(Index, day.Date, day.Date, currency).DaysAsync(reading, index)).Single()
                    )
                );
            }
            catch (RefusalException) when (currency != index.Rulebook.Currency)
            {
                // With no rate for a further currency its rows are left out. The index's own must not wait for them.
            }
        }
        var rows = series.SelectMany(entry =>
            new[]
            {
                (entry.Currency, entry.Day, Type: "price_return", Level: entry.Day.Levels.PriceReturn, Points: 0m),
                (
                    entry.Currency,
                    entry.Day,
                    Type: "total_return",
                    Level: entry.Day.Levels.TotalReturn,
                    Points: points.Gross
                ),
                (entry.Currency, entry.Day, Type: "net_return", Level: entry.Day.Levels.NetReturn, Points: points.Net),
            }
        );
        return Report.Of(
            "",
            rows,
            ("currency", Show.Text, row => row.Currency),
            ("return_type", Show.Text, row => row.Type),
            ("ticker", Show.Text, row =>
                index
                    .Rulebook.Tickers.FirstOrDefault(ticker =>
                        (ticker.Currency, ticker.ReturnType) == (row.Currency, row.Type)
                    )
                    ?.Code
            ),
            ("level", Show.Number, row => row.Level),
            ("official", Show.Text, row => $"{Precision.Official(row.Level):0.00}"),
            ("divisor", Show.Number, row => row.Day.Divisor == 0 ? null : row.Day.Divisor),
            ("dividend_points", Show.Number, row =>
                row.Points == 0
                    ? 0
                    : Precision.Level(row.Points * row.Day.Levels.PriceReturn / day.Level.Levels.PriceReturn)
            )
        );
    }

    private static async Task<Report> ProFormaAsync(Reading reading, IndexRecord index, IndexDay day)
    {
        var isAnnounced = await reading.Embargo.OnReviewsAsync(index);
        var securities = await reading.SecuritiesAsync();
        var rows = day
            .After.ProFormas.Where(proForma => isAnnounced(proForma.Review))
            .Select(proForma => (proForma.Review, proForma.Basket))
            .Concat(day.Determinations.OfType<BasketReconstituted>().Select(change => (change.Review, change.Basket)))
            .SelectMany(entry =>
                entry.Basket.Value() is var total
                    ? entry.Basket.Constituents().Select(holding => (entry.Review, Holding: holding, Total: total))
                    : []
            );
        return Report.Of(
            "",
            rows,
            ("implementation_date", Show.Text, row => row.Review.Implementation),
            ("id", Show.Text, row => row.Holding.Id),
            ("name", Show.Text, row => securities[row.Holding.Id].Attribute("name", day.Date)),
            ("shares", Show.Number, row => row.Holding.Shares),
            ("price", Show.Level, row => row.Holding.Price),
            ("currency", Show.Text, row => row.Holding.Currency),
            ("fx", Show.Number, row => row.Holding.Fx),
            ("weight", Show.Weight, row => Precision.Level(row.Holding.Value() / row.Total)),
            ("target_weight", Show.Weight, row => row.Holding.Target)
        );
    }

    /// <summary>Those of the next month, for the securities that the index holds after the close.</summary>
    public static async Task<List<CorporateAction>> UpcomingAsync(LedgerView view, IndexState state)
    {
        var last = state.Date.PlusDays(DaysAhead);
        var market = await Markets.LoadAsync(
            view,
            StreamRange.Months(Streams.FactsOf(FactKind.Actions), state.Date, last),
            StreamRange.Months(Streams.Dividends, state.Date, last)
        );
        return market.Actions(state.Date, last).FindAll(action => state.Basket.Find(action.Id) is not null);
    }

    private static async Task<Report> ActionsAsync(Reading reading, IndexDay day) =>
        Report.Of(
            "",
            await UpcomingAsync(reading.View, day.After),
            ("ex_date", Show.Text, action => action.Date),
            ("id", Show.Text, action => action.Id),
            ("type", Show.Text, action => Words.Name(action.Type)),
            ("amount", Show.Number, action => action.Amount),
            ("ratio", Show.Number, action => action.Ratio),
            ("price", Show.Number, action => action.Price),
            ("other", Show.Text, action => action.Other),
            ("currency", Show.Text, action => action.Currency),
            ("announced", Show.Text, action => action.Announced)
        );

    /// <summary>The day's own, and the announced rulings that are still to take effect.</summary>
    private async Task<Report> NoticesAsync(Reading reading, IndexDay day) =>
        Report.Of(
            "",
            (await new NoticesQuery(Index, day.Date).ListAsync(reading)).Where(notice =>
                notice.Date == day.Date || notice.Kind == Words.Name(CaseStatus.Approved)
            ),
            ("effective_date", Show.Text, notice => notice.Date),
            ("kind", Show.Text, notice => notice.Kind),
            ("notice", Show.Text, notice => notice.Text)
        );
}
