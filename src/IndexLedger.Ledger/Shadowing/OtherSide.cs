using IndexLedger.Engine;
using IndexLedger.Engine.Determinations;
using IndexLedger.Files.Providers;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Publishing;
using IndexLedger.Ledger.Queries;

namespace IndexLedger.Ledger.Shadowing;

/// <summary>What an index is set against: another index, an imported series, or somebody's files.</summary>
internal sealed class OtherSide(string name)
{
    private const int NamesListed = 30;

    private readonly Dictionary<ReturnKind, Dictionary<LocalDate, decimal>> levels = [];
    private Dictionary<LocalDate, List<ProviderHolding>> provided = [];
    private OurDays? otherIndex;

    public string Name => name;

    /// <summary>What could make the comparison unfair.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>The days for which their files give constituents.</summary>
    public IReadOnlyCollection<LocalDate> DaysWithFiles => provided.Keys;

    /// <param name="with">An index or a series; null where the files have the levels.</param>
    /// <param name="kind">What a level is taken for where nothing says.</param>
    public static async Task<OtherSide> LoadAsync(
        Reading reading,
        IndexRecord index,
        string? with,
        ProviderData? files,
        ReturnKind kind
    )
    {
        var side = new OtherSide(
            with ?? Words.Some([.. files?.Input.Files.Select(file => Path.GetFileName(file.Name)) ?? []], most: 1)
        );
        if (with is not null)
            await side.AddRecordedAsync(reading, index, kind);

        if (files is not null)
        {
            var identified = files.WithIdsOf(
                await SecurityNames.IdentifyAsync(files.Input, reading.View, learns: false)
            );
            side.AddFiles(identified, index, kind);
            await side.AddLevelsOfConstituentsAsync(new OurDays(reading.View, index.Id), index.Rulebook.Currency);
        }

        return side;
    }

    public static async Task<bool> IsRecordedAsync(LedgerView view, string name) =>
        await IndexRecord.FindAsync(view, name) is not null
        || (await ImportedLevels.LoadAsync(view)).Of(name).Count > 0;

    public IReadOnlyDictionary<LocalDate, decimal> LevelsOf(ReturnKind kind) => levels.GetValueOrDefault(kind) ?? [];

    /// <summary>Null where their constituents of that day are not known.</summary>
    public async Task<IReadOnlyList<ProviderHolding>?> FindHoldingsAsync(LocalDate date)
    {
        if (provided.TryGetValue(date, out var rows))
            return rows;

        if (otherIndex is null || (await otherIndex.FindAsync(date))?.AtClose() is not { } close)
            return null;

        var holdings = close
            .Basket.Constituents()
            .Select(holding => new ProviderHolding(date, holding.Id, holding.Shares, holding.Price)
            {
                Currency = holding.Currency,
                Fx = holding.Fx,
                Divisor = close.Divisor,
            });
        return [.. holdings, new ProviderHolding(date, Basket.CashId, close.Basket.Cash, Price: 1) { Fx = 1 }];
    }

    private async Task AddRecordedAsync(Reading reading, IndexRecord index, ReturnKind kind)
    {
        // An index is often named as the series that it shadows, and is never compared with itself.
        var imported = await ImportedLevels.LoadAsync(reading.View);
        bool meansSeries = name == index.Id && imported.Of(name).Count > 0;
        if (meansSeries || await IndexRecord.FindAsync(reading.View, name) is not { } other)
        {
            if (imported.Of(name).Count == 0)
            {
                string[] choices = [.. (await reading.IndicesAsync()).Select(each => each.Id).Union(imported.Names)];
                throw new NotFoundException(
                    $"There is no index, series or file '{name}'. The ledger has: {Words.Some(choices, NamesListed)}."
                );
            }

            levels[kind] = imported.Of(name).ToDictionary();
            return;
        }

        var days = await reading.SummariesAsync(name);
        foreach (var each in Enum.GetValues<ReturnKind>())
            levels[each] = days.ToDictionary(day => day.Date, day => each.Of(day.Levels));

        if (other.Rulebook.Currency != index.Rulebook.Currency)
            Notes.Add($"{name} is in {other.Rulebook.Currency}, and is not converted to {index.Rulebook.Currency}.");
        else if (!other.Rulebook.IsDerived)
            otherIndex = new OurDays(reading.View, name);
    }

    private void AddFiles(ProviderData files, IndexRecord index, ReturnKind kind)
    {
        string currency = index.Rulebook.Currency;
        var ownLevels = OfOneIndex(files.Levels, level => level.Label.Index, index.Id);
        var inOurCurrency = ownLevels.FindAll(level => (level.Label.Currency ?? currency) == currency);
        if (ownLevels.Count > 0 && inOurCurrency.Count == 0)
        {
            throw new RefusalException(
                $"Their levels are in {ownLevels[0].Label.Currency}, and {index.Id} is in {currency}."
            );
        }

        foreach (var level in inOurCurrency)
        {
            var type = level.ReturnType is null ? kind : Words.Choose<ReturnKind>(level.ReturnType.Split('_')[0]);
            var series = levels.GetOrAdd(type);
            if (!series.TryAdd(level.Date, level.Level) && series[level.Date] != level.Level)
            {
                throw new RefusalException(
                    $"Their {type.InWords()} of {level.Date:R} is given as {series[level.Date]} and as {level.Level}. "
                        + "Keep one, or choose rows with --where COLUMN=VALUE."
                );
            }
        }

        provided = OfOneIndex(files.Holdings, holding => holding.Index, index.Id)
            .GroupBy(holding => holding.Date)
            .ToDictionary(day => day.Key, day => day.ToList());
        if (provided.Count > 0 && index.Rulebook.IsDerived)
            throw new RefusalException($"{index.Id} is derived, and has no constituents to compare.");
    }

    /// <summary>A file may be of several indices, if one of them has our id.</summary>
    private static List<T> OfOneIndex<T>(IReadOnlyList<T> rows, Func<T, string?> indexOf, string id)
    {
        List<string> named = [.. rows.Select(indexOf).OfType<string>().Distinct()];
        if (named.Count <= 1)
            return [.. rows];

        return named.Contains(id)
            ? [.. rows.Where(row => (indexOf(row) ?? id) == id)]
            : throw new RefusalException(
                $"Their files are of several indices: {Words.Some(named)}. Choose one with --where COLUMN=VALUE."
            );
    }

    private async Task AddLevelsOfConstituentsAsync(OurDays ours, string currency)
    {
        var prices = levels.GetOrAdd(ReturnKind.Price);
        foreach (var (date, rows) in provided.Where(day => !prices.ContainsKey(day.Key)).OrderBy(day => day.Key))
        {
            if (await ours.FindAsync(date) is not { } day)
                continue;

            prices[date] = TheirBasket.LevelOf(rows, day.AtClose().Basket, currency)
                ?? throw new RefusalException(
                    $"Their constituents of {date:R} have no divisor, and their price return of that day is not known. "
                        + "Give their levels with --with, and this file with --constituents."
                );
        }
    }
}
