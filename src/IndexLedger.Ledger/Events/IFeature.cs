namespace IndexLedger.Ledger.Events;

/// <summary>A part of the product that records events of its own. <c>LedgerFeatures.cs</c> lists them all.</summary>
internal interface IFeature
{
    IReadOnlyList<EventType> Events { get; }
}

/// <param name="Name">As stored. A name, once released, never changes or goes.</param>
/// <param name="IsBulky">Whether it is one of <see cref="EventTypes.Bulky"/>.</param>
internal sealed record EventType(string Name, Type Type, bool IsBulky = false);
