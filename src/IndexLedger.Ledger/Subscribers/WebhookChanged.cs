using IndexLedger.Ledger.Events;

namespace IndexLedger.Ledger.Subscribers;

public sealed record WebhookChanged(Guid Id, string Host, bool Added) : IDescribedEvent
{
    string IDescribedEvent.Describe(Stamp stamp) =>
        Added ? $"Added a webhook at {Host}." : $"Removed a webhook at {Host}.";
}
