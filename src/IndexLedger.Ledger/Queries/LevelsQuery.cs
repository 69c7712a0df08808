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

/// <param name="Currency">Converts each level by the change in the rate since the base date.</param>
public sealed record LevelsQuery(string Index, LocalDate? From = null, LocalDate? To = null, string? Currency = null)
    : IndexQuery(Index)
{
    protected override bool NeedsBasket => false;

    public static string? Note(DaySummary day)
    {
        if (day.Case is { } number)
            return $"restated under case {number}";
        if (day.Absorbs is { } cases)
            return $"absorbs {ErrorAbsorbed.NameOf(cases)}";
        return day.Version > 1 ? "published again after its retraction" : null;
    }

    internal async Task<List<DaySummary>> DaysAsync(Reading reading, IndexRecord index)
    {
        Reports.RequireInOrder(From, To);

        // The rulebook is parsed while the days are on their way.
        var loading = reading.SummariesAsync(Index, From, To);
        string currency = CurrencyOf(index);
        var days = await loading;
        return currency == index.Rulebook.Currency ? days : await ConvertAsync(days, reading, index, currency);
    }

    protected override async Task<Report> AnswerAsync(Reading reading, IndexRecord index)
    {
        var days = await DaysAsync(reading, index);
        string currency = CurrencyOf(index);
        var rateCorrections = await RateCorrections.ReadAsync(reading.View, index, [currency]);
        var notes = days.ToDictionary(day => day.Date, day => rateCorrections.Note(day, currency));
        var inherited = await InheritedLevels.AsDaysAsync(reading.View, index, From, To);
        bool showsInherited = inherited.Count > 0 && currency == index.Rulebook.Currency;
        var report = Report.Of(
            $"{Index}: levels in {currency}",
            showsInherited ? [.. inherited, .. days] : days,
            ("date", Show.Text, day => day.Date),
            ("price_return", Show.Level, day => InheritedLevels.LevelOf(day, levels => levels.PriceReturn)),
            ("total_return", Show.Level, day => InheritedLevels.LevelOf(day, levels => levels.TotalReturn)),
            ("net_return", Show.Level, day => InheritedLevels.LevelOf(day, levels => levels.NetReturn)),
            ("divisor", ShownIf(!index.Rulebook.IsDerived, Show.Number), day => day.Divisor == 0 ? null : day.Divisor),
            ("carried", Show.Hidden, day => day.Carried),
            ("version", Show.Hidden, day => day.Version),
            ("note", ShownIf(notes.Values.Any(note => note is not null)), day => notes.GetValueOrDefault(day.Date)),
            ("inherited", ShownIf(showsInherited), day => index.Rulebook.IsInherited(day.Date))
        );
        if (inherited.Count > 0 && !showsInherited)
        {
            return report with
            {
                Notes =
                [
                    $"The levels before {index.Created.Date:R} are inherited, and only in {index.Rulebook.Currency}.",
                ],
            };
        }

        if (report.Rows.Count > 0)
            return report;
        string remedy = $"'indexledger calculate {Index}' publishes what the prices allow.";
        return report with { Notes = [$"No level is published for these days. {remedy}"] };
    }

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
        Conversion ByLatestRates(LocalDate date)
        {
            decimal baseRate = pricing.Fx(index.Rulebook.Currency, index.Created.Date);
            return new Conversion(currency, pricing.Fx(index.Rulebook.Currency, date), baseRate);
        }

        bool isPublished = days.Count > 0 && index.Rulebook.OtherCurrencies.Contains(currency);
        var rates = isPublished ? await RateHistory.ReadAsync(reading.View, index, days[0].Date, days[^1].Date) : null;
        return days.ConvertAll(day =>
        {
            var conversion = rates?.AsPublished(currency, day.Date, day.Position) ?? ByLatestRates(day.Date);
            decimal divisor = Precision.Divisor(day.Divisor * conversion.BaseRate);
            return day with { Levels = conversion.Apply(day.Levels), Divisor = divisor };
        });
    }

    internal string CurrencyOf(IndexRecord index)
    {
        if (Currency is null)
            return index.Rulebook.Currency;
        if (Currencies.Parse(Currency) is { } code)
            return code;
        throw new RefusalException($"'{Currency}' is not a currency. Use a three-letter code such as EUR.");
    }
}
