using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Market;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Publishing;

namespace IndexLedger.Ledger.Queries;

/// <summary>A change to the exchange rate that applies on a date: a correction, a withdrawal, or a late rate in place of one that was carried.</summary>
internal sealed record RateCorrection(string Currency, LocalDate Date, decimal Was, decimal Now, long Position)
{
    public override string ToString() =>
        $"the {Currency} rate for {Date:R} was corrected from {Was} to {Now} at position {Position}";
}

/// <summary>A level in another currency is converted when it is asked for, and opens no case. This finds what has changed it since its day was published.</summary>
internal sealed class RateCorrections
{
    /// <summary>Further back than any rate is carried.</summary>
    private const int DaysCarried = 31;

    private readonly IndexRecord index;
    private readonly ILookup<(string Currency, LocalDate Date), Entry> entries;

    private RateCorrections(IndexRecord index, IEnumerable<Entry> entries) =>
        (this.index, this.entries) = (index, entries.ToLookup(entry => (entry.Currency, entry.Date)));

    /// <param name="currencies">Those that will be asked about.</param>
    public static async Task<RateCorrections> ReadAsync(
        LedgerView view,
        IndexRecord index,
        IEnumerable<string> currencies
    )
    {
        var wanted = currencies.SelectMany(currency => RatesOf(index, currency)).ToHashSet();
        var events = wanted.Count == 0 ? [] : await view.ListAsync(new EventQuery(Markets.StreamsOf(FactKind.Fx)));
        return new(
            index,
            events.SelectMany(recorded =>
                FactEvents
                    .Changes(recorded.Data)
                    .Where(change => wanted.Contains(change.Key.Subject))
                    .Select(change => new Entry(
                        change.Key.Subject,
                        change.Key.Date,
                        (change.Fact as FxRate)?.PerUsd,
                        recorded.Stamp.Commit
                    ))
            )
        );
    }

    /// <summary>Of the day's own rates and those of the base date, oldest first.</summary>
    public List<RateCorrection> Of(DaySummary day, string currency) =>
        [
            .. RatesOf(index, currency)
                .SelectMany(code =>
                    Since(day.Position, code, day.Date).Union(Since(day.Position, code, index.Created.Date))
                )
                .OrderBy(correction => correction.Position),
        ];

    /// <summary>All that a reader of the day's level in <paramref name="currency"/> should know; null where that is nothing.</summary>
    public string? Note(DaySummary day, string currency) =>
        string.Join(
            "; ",
            Of(day, currency).Select(correction => $"{correction}").Prepend(LevelsQuery.Note(day)).OfType<string>()
        )
            is { Length: > 0 } note
            ? note
            : null;

    private static string[] RatesOf(IndexRecord index, string currency) =>
        (Currencies.Unit(index.Rulebook.Currency).Major, Currencies.Unit(currency).Major) is var (own, other)
        && own != other
            ? [own, other]
            : [];

    private IEnumerable<RateCorrection> Since(long position, string currency, LocalDate date)
    {
        var latestFirst = Enumerable
            .Range(0, DaysCarried)
            .Select(back => entries[(currency, date.PlusDays(-back))])
            .ToList();
        decimal? RateAt(long known) =>
            latestFirst
                .Select(day => day.LastOrDefault(entry => entry.Position <= known)?.PerUsd)
                .FirstOrDefault(rate => rate is not null);
        foreach (
            long changed in latestFirst
                .SelectMany(day => day)
                .Select(entry => entry.Position)
                .Where(changed => changed > position)
                .Distinct()
        )
        {
            if (RateAt(changed - 1) is { } was && RateAt(changed) is { } now && was != now)
                yield return new(currency, date, was, now, changed);
        }
    }

    /// <param name="PerUsd">Null for a withdrawal.</param>
    private sealed record Entry(string Currency, LocalDate Date, decimal? PerUsd, long Position);
}
