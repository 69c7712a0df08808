using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Market;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Publishing;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Users;

namespace IndexLedger.Ledger.Queries;

/// <summary>A question about the ledger, whose answer is a table.</summary>
public interface IQuery
{
    Task<Report> AnswerAsync(Reading reading);
}

/// <summary>Someone reading the ledger at a position.</summary>
public sealed record Reading(LedgerStore Ledger, LedgerView View, Actor Actor)
{
    public async Task<Report> AskAsync(IQuery query) => await query.AnswerAsync(this) with { Position = View.Position };

    public LocalDate Today => Ledger.Clock.GetCurrentInstant().InUtc().Date;

    public Embargo Embargo => new(this);

    /// <summary>Those that this reader may see.</summary>
    public async Task<List<CaseRecord>> CasesAsync(string? index = null) =>
        await (await CaseRecord.AllAsync(View, index))
            .ToAsyncEnumerable()
            .Where(async (record, _) => await Embargo.AllowsAsync(record))
            .ToListAsync(View.Cancellation);

    public async Task<LocalDate> LastDayAsync(string index) =>
        (await History.LastAsync(View, (await IndexAsync(index)).Id))?.Date
        ?? throw new NotFoundException(
            $"At position {View.Position}, {index} is not calculated yet. Run 'indexledger calculate {index}'."
        );

    public Task<IndexRecord> IndexAsync(string id) => IndexRecord.GetAsync(View, id);

    /// <summary>A reader sees no rulebook that is not yet in force.</summary>
    public async Task<string> RulebookAsync(string id, LocalDate? date)
    {
        var index = await IndexAsync(id);
        var published = (await History.StateAsync(View, id)).Date;
        return index.RulebookTextOn(Actor.IsStaff ? date ?? published : LocalDate.Min(date ?? published, published));
    }

    public Task<List<DaySummary>> SummariesAsync(string index, LocalDate? from = null, LocalDate? through = null) =>
        PublishedDays.ReadAsync(Ledger, View, index, from, through);

    /// <summary>A market with the securities' attributes alone.</summary>
    public Task<MarketData> SecuritiesAsync() => Markets.LoadCachedAsync(View, Markets.StreamsOf(FactKind.Securities));

    /// <summary>The day itself; for a day with no level, such as a Sunday, the last one before it.</summary>
    public async Task<PublishedDay> DayAsync(IndexRecord index, LocalDate date)
    {
        var day = await History.LastAsync(View, index.Id, date);
        if (day?.Date == date)
            return day;
        if (date < index.Created.Date)
            throw new NotFoundException($"{index.Id} starts on {index.Created.Date:R}, and held nothing on {date:R}.");
        var calendar = (await Markets.LoadCachedAsync(View, Markets.CalendarStreams)).Calendar(index.Rulebook.Calendar);
        return day is not null && !index.Terms.DaysAfter(day.Date, date, calendar).Any()
            ? day
            : throw new NotFoundException(
                $"At position {View.Position}, {index.Id} is {(day is null ? "not calculated yet" : $"published through {day.Date:R}")}, and has nothing for {date:R}. "
                    + $"Run 'indexledger calculate {index.Id}'."
            );
    }
}
