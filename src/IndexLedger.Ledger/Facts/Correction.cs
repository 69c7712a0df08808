using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Market;

namespace IndexLedger.Ledger.Facts;

/// <param name="Now">Null where the fact is withdrawn.</param>
/// <param name="Replaces">The position of the event that recorded <paramref name="Was"/>.</param>
public sealed record Correction(Fact Was, Fact? Now, long Replaces)
{
    public LocalDate FirstEffect() => LocalDate.Min(Was.FirstEffect(), (Now ?? Was).FirstEffect());

    public string Describe() =>
        (Was, Now) switch
        {
            (_, null) => $"{Was.Topic()} ({Was.Statement()}) is withdrawn",
            (SuppliedBasket was, SuppliedBasket now) => $"{Was.Topic()} changes: {was.ChangesIn(now)}",
            _ => $"{Was.Topic()} changes from {Was.Statement()} to {Now.Statement()}",
        };

    internal void ApplyTo(MarketBuilder market)
    {
        if (Now is null)
            market.Remove(Was);
        else
            market.Set(Now);
    }
}
