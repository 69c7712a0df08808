using IndexLedger.Ledger.Storage;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace IndexLedger.Service;

/// <summary>A node is ready when it can read the ledger's position.</summary>
internal sealed class DatabaseHealthCheck(LedgerStore ledger) : IHealthCheck
{
    public async Task<HealthCheckResult> CheckHealthAsync(
        HealthCheckContext context,
        CancellationToken cancellationToken
    )
    {
        var view = await ledger.ViewAsync(KnownAt.Now, cancellationToken);
        return HealthCheckResult.Healthy($"position {view.Position}");
    }
}
