using IndexLedger.Engine.Calendars;
using IndexLedger.Engine.Determinations;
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

/// <summary>Someone reading the ledger at a position.</summary>
public sealed record Reading(LedgerStore Ledger, LedgerView View, Actor Actor)
{
    public LocalDate Today => Ledger.Clock.GetCurrentInstant().InUtc().Date;

    public Embargo Embargo => new(this);

    internal Licensed Licensed => new(this);

    internal bool IsAsReaderThen { get; private init; }

    public async Task<Report> AskAsync(IQuery query)
    {
        var report = await query.AnswerAsync(this);
        return report with { Position = View.Position };
    }

    /// <summary>For staff: what a reader could see when the ledger stood at this position.</summary>
    public Reading AsReaderThen()
    {
        Actor.MustBeStaff("see what a reader could");
        return AsItWasAt(View.Position) with { Actor = Actor with { Role = Role.Reader, OwnsDatabase = false } };
    }

    /// <summary>Those that this reader may see.</summary>
    public async Task<List<CaseRecord>> CasesAsync(string? index = null) =>
        await Licensed.TrimAsync(await Embargo.VisibleAsync(await CaseRecord.AllAsync(View, index)));

    public async Task<CaseRecord> CaseAsync(int number)
    {
        var cases = await CasesAsync();
        return cases.Find(record => record.Number == number) ?? throw CaseRecord.NotFound(number, View);
    }

    public async Task<LocalDate> LastDayAsync(string index)
    {
        var record = await IndexAsync(index);
        if (await History.LastAsync(View, record.Id) is { } last)
            return last.Date;
        throw new NotFoundException(
            $"At position {View.Position}, {index} is not calculated yet. Run 'indexledger calculate {index}'."
        );
    }

    public async Task<IndexRecord> IndexAsync(string id)
    {
        if (Licensed.HasLevels(id) && await IndexRecord.FindAsync(View, id) is { } index)
            return await Embargo.VisibleAsync(index);

        var choices = await IndicesAsync();
        throw choices.Count == 0 && Licensed.IsLimited
            ? new NotFoundException($"There is no index '{id}'. {Licensed.NothingHeld}")
            : IndexRecord.NotFound(id, choices, View);
    }

    /// <summary>In order of id.</summary>
    public async Task<List<IndexRecord>> IndicesAsync()
    {
        List<IndexRecord> visible = [];
        foreach (var index in await IndexRecord.AllAsync(View))
        {
            if (Licensed.HasLevels(index.Id))
                visible.Add(await Embargo.VisibleAsync(index));
        }
        return visible;
    }

    /// <summary>A reader sees no rulebook that is not yet in force.</summary>
    public async Task<string> RulebookAsync(string id, LocalDate? date)
    {
        var index = await IndexAsync(id);
        var lastPublished = (await History.StateAsync(View, id)).Date;
        var asked = date ?? lastPublished;
        return index.RulebookTextOn(Actor.IsStaff ? asked : LocalDate.Min(asked, lastPublished));
    }

    public async Task<List<DaySummary>> SummariesAsync(
        string index,
        LocalDate? from = null,
        LocalDate? through = null
    ) => await Embargo.VisibleAsync(index, await PublishedDays.ReadAsync(Ledger, View, index, from, through));

    /// <summary>A market with the securities' attributes alone.</summary>
    public Task<MarketData> SecuritiesAsync() => Markets.LoadCachedAsync(View, Markets.StreamsOf(FactKind.Securities));

    /// <summary>The day itself; for a day with no level, such as a Sunday, the last one before it.</summary>
    public async Task<PublishedDay> DayAsync(IndexRecord index, LocalDate date)
    {
        var last = await VisibleAsync(index.Id, await History.LastAsync(View, index.Id, date));
        if (last?.Date == date)
            return last;
        if (date < index.Created.Date)
            throw new NotFoundException($"{index.Id} starts on {index.Created.Date:R}, and held nothing on {date:R}.");

        var calendar = await CalendarAsync(index);
        if (last is not null && !index.Terms.DaysAfter(last.Date, date, calendar).Any())
            return last;
        string progress = last is null ? "not calculated yet" : $"published through {last.Date:R}";
        throw new NotFoundException(
            $"At position {View.Position}, {index.Id} is {progress}, and has nothing for {date:R}. "
                + $"Run 'indexledger {(last is null ? "calculate" : "publish")} {index.Id}'."
        );
    }

    /// <summary>At an earlier position, with the embargo as it then stood.</summary>
    internal Reading AsItWasAt(long position) => this with { View = View.At(position), IsAsReaderThen = true };

    /// <summary>The index with this id, or every index where there is no id.</summary>
    internal async Task<List<IndexRecord>> IndexOrAllAsync(string? id) =>
        id is null ? await IndicesAsync() : [await IndexAsync(id)];

    /// <summary>The days that were taken back, each as its last version.</summary>
    internal async Task<List<DaySummary>> RetractionsAsync(string index, LocalDate? on = null)
    {
        var days = await PublishedDays.ReadWithRetractedAsync(Ledger, View, index, from: on, through: on);
        return days.FindAll(day => day.Retracted);
    }

    /// <summary>Where a divisor was taken over, the first level; null until that is published.</summary>
    internal async Task<decimal?> BaseValueAsync(IndexRecord index) =>
        index.Rulebook.HasBaseValue
            ? index.Rulebook.BaseValue
            : (await History.LastAsync(View, index.Id, index.Created.Date))?.Day.Level.Levels.PriceReturn;

    /// <summary>A market with the calendars alone.</summary>
    internal Task<MarketData> CalendarsAsync() => Markets.LoadCachedAsync(View, Markets.CalendarStreams);

    internal async Task<TradingCalendar> CalendarAsync(IndexRecord index) =>
        (await CalendarsAsync()).Calendar(index.Rulebook.Calendar);

    private async Task<PublishedDay?> VisibleAsync(string index, PublishedDay? published)
    {
        if (published?.Day.Determinations.OfType<ErrorAbsorbed>().FirstOrDefault() is not { } absorbed)
            return published;

        var visible = await Embargo.VisibleAsync(index, absorbed);
        var determinations = published.Day.Determinations.Select(each =>
            ReferenceEquals(each, absorbed) ? visible : each
        );
        return published with { Day = published.Day with { Determinations = [.. determinations] } };
    }
}
