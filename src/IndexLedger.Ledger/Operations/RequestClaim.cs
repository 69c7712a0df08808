using IndexLedger.Ledger.Storage;
using Marten;

namespace IndexLedger.Ledger.Operations;

/// <summary>The sole right to carry out a request, until it is disposed or its process dies.</summary>
public sealed class RequestClaim(IDocumentSession session, Receipt? earlier) : IAsyncDisposable
{
    /// <summary>Null where the request has not been carried out.</summary>
    public Receipt? Earlier => earlier;

    /// <returns>Null where the same request is being carried out right now.</returns>
    public static async Task<RequestClaim?> TryAsync(LedgerStore ledger, string key, CancellationToken cancellation)
    {
        var session = ledger.Documents.LightweightSession();
        RequestClaim? claim = null;
        try
        {
            await session.BeginTransactionAsync(cancellation);
            if (await TryLockAsync(session, key, cancellation))
            {
                var receipt = await session.LoadAsync<Receipt>(key, cancellation);
                claim = new RequestClaim(session, receipt);
            }
            return claim;
        }
        finally
        {
            // A claim owns the session, whose transaction holds the lock.
            if (claim is null)
                await session.DisposeAsync();
        }
    }

    public Task CompleteAsync(Receipt receipt)
    {
        session.Store(receipt);
        return session.SaveChangesAsync(CancellationToken.None);
    }

    public ValueTask DisposeAsync() => session.DisposeAsync();

    private static ValueTask<bool> TryLockAsync(IDocumentSession session, string key, CancellationToken cancellation)
    {
        const string sql = "select pg_try_advisory_xact_lock(hashtextextended(@p0, 0))";
        return session.Rows(sql, [key], row => row.GetBoolean(0), cancellation).SingleAsync(cancellation);
    }
}
