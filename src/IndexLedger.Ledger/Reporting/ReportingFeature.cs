using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Storage;

namespace IndexLedger.Ledger.Reporting;

/// <summary>The <c>reporting</c> schema, for staff who use SQL. It records no events.</summary>
internal sealed class ReportingFeature : IDocumentFeature
{
    public IReadOnlyList<EventType> Events => [];

    public IReadOnlyList<Type> Documents => [];

    public IReadOnlyList<IAsyncProjection> AsyncProjections => [new ReportingProjection()];
}
