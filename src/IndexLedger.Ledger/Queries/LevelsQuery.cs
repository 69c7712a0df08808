using IndexLedger.Engine;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Market;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Publishing;

namespace IndexLedger.Ledger.Queries;

/// <param name="Currency">Converts each level by the change in the rate since the base date.</param>
public sealed record LevelsQuery(string Index, LocalDate? From = null, LocalDate? To = null, string? Currency = null)
    : IndexQuery(Index)
{
    protected override bool NeedsBasket => false;

    internal async Task<List<DaySummary>> DaysAsync(Reading reading, IndexRecord index)
    {
        if (From > To)
            throw new RefusalException($"The first day, {From:R}, is after the last, {To:R}.");
        // The rulebook is parsed while the days are on their way.
        var (days, currency) = (reading.SummariesAsync(Index, From, To), CurrencyOf(index));
        return currency == index.Rulebook.Currency
            ? await days
            : await ConvertAsync(await days, reading, index, currency);
    }

    protected override async Task<Report> AnswerAsync(Reading reading, IndexRecord index)
    {
        var days = await DaysAsync(reading, index);
        var rates = await RateCorrections.ReadAsync(reading.View, index, [CurrencyOf(index)]);
        var notes = days.ToDictionary(day => day.Date, day => rates.Note(day, CurrencyOf(index)));
        var report = Report.Of(
            $"{Index}: levels in {CurrencyOf(index)}",
            days,
            ("date", Show.Text, day => day.Date),
            ("price_return", Show.Level, day => day.Levels.PriceReturn),
            ("total_return", Show.Level, day => day.Levels.TotalReturn),
            ("net_return", Show.Level, day => day.Levels.NetReturn),
            ("divisor", index.Rulebook.IsDerived ? Show.Hidden : Show.Number, day =>
                day.Divisor == 0 ? null : day.Divisor
            ),
            ("carried", Show.Hidden, day => day.Carried),
            ("version", Show.Hidden, day => day.Version),
            ("note", notes.Values.Any(note => note is not null) ? Show.Text : Show.Hidden, day => notes[day.Date])
        );
        return days.Count > 0
            ? report
            : report with
            {
                Notes =
                [
                    $"No level is published for these days. 'indexledger calculate {Index}' publishes what the prices allow.",
                ],
            };
    }

    public static string? Note(DaySummary day) =>
        day.Case is { } restated ? $"restated under case {restated}"
        : day.Absorbs is { } cases ? $"absorbs the error of case {string.Join(", ", cases)}"
        : null;

    private string CurrencyOf(IndexRecord index) =>
        Currency is null
            ? index.Rulebook.Currency
            : Currencies.Parse(Currency)
                ?? throw new RefusalException($"'{Currency}' is not a currency. Use a three-letter code such as EUR.");

    private static async Task<List<DaySummary>> ConvertAsync(
        List<DaySummary> days,
        Reading reading,
        IndexRecord index,
        string currency
    )
    {
        var market = await Markets.LoadAsync(
            reading.View,
            [.. Markets.CalendarStreams, .. Markets.StreamsOf(FactKind.Fx)]
        );
        var pricing = new Pricing(market, market.Calendar(index.Rulebook.Calendar), currency);
        decimal atBase = pricing.Fx(index.Rulebook.Currency, index.Created.Date);
        return days.ConvertAll(day =>
        {
            decimal change = pricing.Fx(index.Rulebook.Currency, day.Date) / atBase;
            return day with
            {
                Levels = day.Levels.Map(level => Precision.Level(level * change)),
                Divisor = Precision.Divisor(day.Divisor * atBase),
            };
        });
    }
}
