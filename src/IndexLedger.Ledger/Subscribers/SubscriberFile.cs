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

/// <summary>
/// One of a day's files. Each row names the index, the day and its version, so a row stands alone in any spreadsheet.
/// </summary>
public sealed record SubscriberFile(string Index, LocalDate On, FileKind Kind) : IndexQuery(Index)
{
    private const int DaysAhead = 31;

    private static readonly FileKind[] KindsWithoutBasket = [FileKind.Levels, FileKind.Notices];

    protected override LocalDate? Day => On;
    protected override bool NeedsBasket => !KindsWithoutBasket.Contains(Kind);

    public static IEnumerable<FileKind> KindsOf(IndexRecord index) =>
        index.Rulebook.IsDerived ? KindsWithoutBasket : Enum.GetValues<FileKind>();

    /// <summary>Those that this reader's licence covers.</summary>
    internal static IEnumerable<FileKind> KindsOf(IndexRecord index, Reading reading) =>
        reading.Licensed.HasConstituents(index.Id) ? KindsOf(index) : KindsWithoutBasket;

    /// <summary>Without a format's extension.</summary>
    internal static string NameOf(string index, DaySummary day, FileKind kind) =>
        $"{index}_{day.Date:R}_{Words.Name(kind)}.v{day.Version}";

    /// <summary>The actions of the next month, for the securities that the index holds after the close.</summary>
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

    /// <summary>The version of the day that the file is of.</summary>
    internal async Task<DaySummary> VersionAsync(Reading reading)
    {
        if (await reading.RetractionsAsync(Index, On) is [var retraction])
            return retraction;
        var day = await reading.DayAsync(await reading.IndexAsync(Index), On);
        return (await reading.SummariesAsync(Index, day.Date, day.Date)).Single();
    }

    protected override async Task<Report> AnswerAsync(Reading reading, IndexRecord index)
    {
        var summary = await VersionAsync(reading);
        if (summary.Retracted)
            return await RetractionAsync(reading, index, summary);

        var day = (await reading.DayAsync(index, On)).Day;
        var body = await BodyAsync(reading, index, day);

        bool isLevels = Kind == FileKind.Levels;
        var rateCorrections = await RateCorrections.ReadAsync(
            reading.View,
            index,
            isLevels ? index.Rulebook.OtherCurrencies : []
        );
        List<object?[]> rows = [];
        foreach (var row in body.Rows)
        {
            string? currency = isLevels ? (string?)row[body.ColumnOf(LevelsTable.CurrencyColumn)] : null;
            string? note = currency is null ? LevelsQuery.Note(summary) : rateCorrections.Note(summary, currency);
            rows.Add([Index, day.Date, summary.Version, note, .. row]);
        }

        return ToFile(summary, body, rows);
    }

    /// <summary>The day's last version: its usual columns, and one row that has no figure and says why.</summary>
    private async Task<Report> RetractionAsync(Reading reading, IndexRecord index, DaySummary retraction)
    {
        var dayBefore = (await reading.DayAsync(index, On)).Day;
        var body = await BodyAsync(reading, index, dayBefore);
        string note = $"retracted under case {retraction.Case}: the market was closed, and this day has no level";
        return ToFile(
            retraction,
            body,
            [
                [Index, On, retraction.Version, note, .. new object?[body.Columns.Count]],
            ]
        );
    }

    private Report ToFile(DaySummary day, Report body, List<object?[]> rows)
    {
        Column[] columns = [new("index"), new("date"), new("version"), new("note"), .. body.Columns];
        string title = NameOf(Index, day, Kind);
        return new Report(title, columns, rows) { FileName = $"{title}.csv" };
    }

    private static Report WithoutColumn(Report report, string name)
    {
        int dropped = report.ColumnOf(name);
        return report with
        {
            Columns = WithoutItem(report.Columns, dropped),
            Rows = [.. report.Rows.Select(row => WithoutItem(row, dropped))],
        };
    }

    private static T[] WithoutItem<T>(IEnumerable<T> items, int dropped) => [.. items.Where((_, i) => i != dropped)];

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

    private static async Task<Report> ActionsWithIdentifiersAsync(Reading reading, IndexDay day) =>
        (await ActionsAsync(reading, day)).WithIdentifiers(await reading.SecuritiesAsync(), day.Date);

    private Task<Report> BodyAsync(Reading reading, IndexRecord index, IndexDay day) =>
        Kind switch
        {
            FileKind.Levels => LevelsTable.BuildAsync(reading, index, day),
            FileKind.Constituents or FileKind.NextOpen => ConstituentsAsync(reading),
            FileKind.ProForma => ProFormaTable.BuildAsync(reading, index, day),
            FileKind.Actions => ActionsWithIdentifiersAsync(reading, day),
            _ => NoticesAsync(reading, day),
        };

    private async Task<Report> ConstituentsAsync(Reading reading)
    {
        var query = new ConstituentsQuery(Index, On, NextOpen: Kind == FileKind.NextOpen);
        return WithoutColumn(await query.AnswerAsync(reading), "back_tested");
    }

    /// <summary>The day's own, and the announced rulings that are still to take effect.</summary>
    private async Task<Report> NoticesAsync(Reading reading, IndexDay day)
    {
        var notices = await new NoticesQuery(Index, From: day.Date).ListAsync(reading);
        string rulingKind = Words.Name(CaseStatus.Approved);
        return Report.Of(
            "",
            notices.Where(notice => notice.Date == day.Date || notice.Kind == rulingKind),
            ("effective_date", Show.Text, notice => notice.Date),
            ("kind", Show.Text, notice => notice.Kind),
            ("notice", Show.Text, notice => notice.Text)
        );
    }
}
