namespace IndexLedger.Ledger.Events;

/// <summary>A determination that may come every second. The audit log lists it only when asked for its type.</summary>
internal interface ILiveEvent : IDescribedEvent;
