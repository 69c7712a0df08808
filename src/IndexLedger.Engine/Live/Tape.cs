using IndexLedger.Engine.Facts;

namespace IndexLedger.Engine.Live;

/// <summary>
/// The quotes of many indices. Ticks are judged in the order of their recording, and a quote is its latest believed
/// tick through an instant. So it depends on a position and an instant alone, and not on the steps that led there.
/// </summary>
internal sealed class Tape
{
    private readonly Dictionary<QuoteTerms, Quote> byTerms;
    private readonly Dictionary<string, Quote[]> byId;
    private readonly Dictionary<(string Id, long Time), long> withdrawnAt = [];

    /// <summary>Believed ticks whose time has not come.</summary>
    private readonly List<Waiting> waiting = [];
    private long through = Quote.Never;

    public Tape(IEnumerable<QuoteTerms> terms)
    {
        byTerms = terms.Distinct().ToDictionary(each => each, each => new Quote(each));
        byId = byTerms.Values.GroupBy(quote => quote.Terms.Id).ToDictionary(id => id.Key, id => id.ToArray());
    }

    public Quote this[QuoteTerms terms] => byTerms[terms];

    public bool Has(QuoteTerms terms) => byTerms.ContainsKey(terms);

    /// <param name="time">No earlier than the last.</param>
    public void AdvanceTo(Instant time)
    {
        long next = time.ToUnixTimeTicks();
        ArgumentOutOfRangeException.ThrowIfLessThan(next, through);
        if (next == through)
            return;
        through = next;
        foreach (var tick in waiting)
        {
            if (tick.Time <= next)
                tick.Quote.Set(tick.Time, tick.Price);
        }
        waiting.RemoveAll(tick => tick.Time <= next);
    }

    public void Take(TickBatch batch, long position, Action<WildTick> setAside)
    {
        for (int row = 0; row < batch.Ids.Length; row++)
        {
            if (!byId.TryGetValue(batch.Ids[row], out var quotes))
                continue;
            long time = batch.Times[row];
            decimal price = batch.Prices.Values[row];
            foreach (var quote in quotes)
            {
                if (!quote.Covers(time))
                    continue;
                var terms = quote.Terms;
                if (quote.Believes(price, out decimal expected))
                    Offer(quote, time, price, position);
                else
                    setAside(new WildTick(Instant.FromUnixTimeTicks(time), terms.Id, price, expected, terms.Limit));
            }
        }
    }

    /// <summary>Somebody gave a reason for a correction, so it is believed.</summary>
    public void Correct(Tick tick, long position)
    {
        long time = tick.Time.ToUnixTimeTicks();
        foreach (var quote in byId.GetValueOrDefault(tick.Id, []).Where(quote => quote.Covers(time)))
            Offer(quote, time, tick.Price, position);
    }

    /// <returns>False where a quote rests on it: then <see cref="Rewind"/>, and take every tick again.</returns>
    public bool TryWithdraw(Tick tick, long position)
    {
        long time = tick.Time.ToUnixTimeTicks();
        withdrawnAt[(tick.Id, time)] = Math.Max(position, withdrawnAt.GetValueOrDefault((tick.Id, time)));
        waiting.RemoveAll(other => other.Time == time && other.Quote.Terms.Id == tick.Id);
        return !byId.GetValueOrDefault(tick.Id, []).Any(quote => quote.Time == time);
    }

    /// <summary>Forgets every tick, but not which were withdrawn.</summary>
    public void Rewind()
    {
        waiting.Clear();
        foreach (var quote in byTerms.Values)
            quote.Reset();
    }

    private void Offer(Quote quote, long time, decimal price, long position)
    {
        if (withdrawnAt.Count > 0 && withdrawnAt.GetValueOrDefault((quote.Terms.Id, time)) > position)
            return;
        if (time <= through)
            quote.Set(time, price);
        else
            waiting.Add(new Waiting(quote, time, price));
    }

    private readonly record struct Waiting(Quote Quote, long Time, decimal Price);
}
