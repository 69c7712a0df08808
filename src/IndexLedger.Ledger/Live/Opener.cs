using IndexLedger.Engine.Live;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Publishing;

namespace IndexLedger.Ledger.Live;

/// <summary>Opens indices for their live day, which is the trading day after the last one published.</summary>
internal sealed class Opener(LedgerView view) : IDisposable
{
    private readonly Markets markets = new();

    /// <summary>Those whose growth can change a basket at the open.</summary>
    public static StreamRange[] Causes =>
        [StreamRange.Under(Streams.Imports), StreamRange.Under(Streams.Indices), StreamRange.Under(Streams.AllDays)];

    /// <returns>Null unless that is the index's live day at this view's position.</returns>
    public static async Task<LiveOpen?> OpenAsync(LedgerView view, string index, LocalDate date)
    {
        using var opener = new Opener(view);
        return await IndexRecord.FindAsync(view, index) is { } record
            ? await opener.OpenAsync(record, liveDay => liveDay == date)
            : null;
    }

    /// <param name="isWanted">Asked of the live day, before any market is loaded.</param>
    /// <returns>Null for an index that has no basket, has published nothing, or has ceased.</returns>
    public async Task<LiveOpen?> OpenAsync(IndexRecord index, Func<LocalDate, bool> isWanted)
    {
        if (index.Rulebook.IsDerived || await History.LastAsync(view, index.Id) is not { } last)
            return null;
        var publisher = new Publisher(view, index, markets);
        var date = (await publisher.CalendarAsync()).Add(last.Date, 1);
        if (date > index.Terms.LastDay || !isWanted(date))
            return null;

        var state = last.Day.After;
        var calculator = await publisher.CalculatorAsync(state, date);
        return new LiveOpen(calculator.NextOpen(state, date), calculator.Pricing, index.Terms.RulebookOn(date).Live);
    }

    public void Dispose() => markets.Dispose();
}
