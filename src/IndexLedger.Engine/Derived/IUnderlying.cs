using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Market;

namespace IndexLedger.Engine.Derived;

/// <summary>The index that a derived series follows.</summary>
internal interface IUnderlying
{
    string Id { get; }
    string Currency { get; }
    bool HasBasket { get; }

    /// <summary>Its published days, in date order.</summary>
    IReadOnlyList<IndexDay> Days { get; }

    /// <summary>Its state at the open that follows <paramref name="state"/>.</summary>
    IndexState NextOpen(IndexState state, MarketData market);

    /// <summary>The last day with a level, on or before <paramref name="date"/>.</summary>
    IndexDay On(LocalDate date) => Days.Last(day => day.Date <= date);
}
