using System.Diagnostics.Metrics;
using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Events;

namespace IndexLedger.Ledger.Operations;

public sealed class LedgerMetrics : IDisposable
{
    public const string Name = "IndexLedger";

    private readonly Meter meter = new(Name);
    private readonly Histogram<double> delay;
    private readonly Gauge<int> heldDays;
    private readonly Gauge<int> openCases;

    public LedgerMetrics()
    {
        delay = meter.CreateHistogram<double>(
            "indexledger.publication.delay",
            "s",
            "From the last import to the publication that followed it."
        );
        heldDays = meter.CreateGauge<int>("indexledger.held_days", "{day}", "Indices whose next day is held.");
        openCases = meter.CreateGauge<int>("indexledger.open_cases", "{case}", "Cases that wait for a vote.");
    }

    public void Published(string index, Duration sinceImport) =>
        delay.Record(sinceImport.TotalSeconds, new KeyValuePair<string, object?>("index", index));

    public async Task MeasureAsync(LedgerView view)
    {
        heldDays.Record((await Hold.AllAsync(view)).Count);
        openCases.Record(
            (await CaseRecord.AllAsync(view)).Count(record => record is { Status: CaseStatus.Open, Closed: null })
        );
    }

    public void Dispose() => meter.Dispose();
}
