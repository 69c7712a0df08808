using IndexLedger.Ledger.Events;

namespace IndexLedger.Ledger.Oversight;

internal sealed class OversightFeature : IFeature
{
    public IReadOnlyList<EventType> Events => [new("oversight_recorded", typeof(OversightRecorded))];
}
