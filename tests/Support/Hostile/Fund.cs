namespace IndexLedger.TestSupport.Hostile;

/// <summary>A row of a subscribers' file of constituents.</summary>
internal sealed record FileRow(string Id, decimal Shares, decimal Price);

/// <param name="Cash">In dollars.</param>
internal sealed record BasketFile(IReadOnlyList<FileRow> Rows, decimal Cash);

/// <summary>
/// A simulated fund that tracks an index. It holds shares and cash, trades at true prices and receives what true
/// holders receive. Of the index it knows only the files of each close and each open.
/// </summary>
internal sealed class Fund(TrueDay baseDate, decimal startingValue)
{
    private const string Dollars = "USD";

    private Dictionary<string, decimal> shares = [];
    private Dictionary<string, decimal> cash = new() { [Dollars] = startingValue };
    private HashSet<string> handedOutToday = [];
    private TrueDay lastDay = baseDate;

    /// <param name="afterClose">The file of the previous close, with that day's review.</param>
    /// <returns>Its value at the day's close.</returns>
    public decimal Follow(TrueDay day, BasketFile afterClose, BasketFile atOpen)
    {
        handedOutToday = [];
        Buy(afterClose, lastDay.Close, budget: Value(lastDay.Close, (_, quote) => quote.Price));
        day.Entitlements.ForEach(Receive);
        var spinOffs = day.Entitlements.Where(entitlement => entitlement.Shares.Length > 1);
        handedOutToday = [.. spinOffs.Select(entitlement => entitlement.Shares[^1].Id)];

        // What leaves is sold at its latest close, even one from a day on which the index had no level.
        decimal proceeds = Value(day.Open, (id, quote) =>
            atOpen.Rows.Any(row => row.Id == id) ? quote.OpeningPrice : quote.Price
        );
        Buy(atOpen, day.Open, budget: proceeds);

        lastDay = day;
        return Value(day.Close, (_, quote) => quote.Price);
    }

    /// <summary>Dividends wait in cash until the close at which the file's price no longer holds them.</summary>
    private decimal CashAwaitingAClose(FileRow row, Quote quote, IReadOnlyList<FileRow> file)
    {
        // Shares that are handed out today get none of the earlier ones.
        if (row.Price == 0)
            return handedOutToday.Contains(row.Id) ? quote.DividendsToday : quote.RegularDividends;

        var childrenAtZero = quote.Children.Where(child => file.Any(other => other.Id == child.Id && other.Price == 0));
        decimal inPrice = row.Price - quote.OpeningPrice - childrenAtZero.Sum(child => child.Value);
        decimal special = Math.Clamp(inPrice - quote.RegularDividends, 0, quote.SpecialDividends);
        return quote.RegularDividends + special;
    }

    private void Receive(Entitlement entitlement)
    {
        if (!shares.Remove(entitlement.Id, out decimal held))
            return;

        cash[entitlement.Currency] = cash.GetValueOrDefault(entitlement.Currency) + (held * entitlement.Cash);
        foreach (var (id, perShare) in entitlement.Shares)
            shares[id] = shares.GetValueOrDefault(id) + (held * perShare);
    }

    private void Buy(BasketFile file, Dictionary<string, Quote> quotes, decimal budget)
    {
        shares = file.Rows.ToDictionary(row => row.Id, row => row.Shares);
        cash = new() { [Dollars] = file.Cash };
        foreach (var row in file.Rows)
        {
            var quote = quotes[row.Id];
            cash[quote.Currency] =
                cash.GetValueOrDefault(quote.Currency) + (row.Shares * CashAwaitingAClose(row, quote, file.Rows));
        }

        decimal scale = budget / Value(quotes, (_, quote) => quote.OpeningPrice);
        shares = shares.ToDictionary(position => position.Key, position => position.Value * scale);
        cash = cash.ToDictionary(account => account.Key, account => account.Value * scale);
    }

    private decimal Value(Dictionary<string, Quote> quotes, Func<string, Quote, decimal> priceOf)
    {
        decimal value = cash.Sum(account => account.Value * lastDay.Rates[account.Key]);
        foreach (var (id, held) in shares)
            value += held * priceOf(id, quotes[id]) * lastDay.Rates[quotes[id].Currency];
        return value;
    }
}
