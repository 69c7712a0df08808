using IndexLedger.Ledger.Storage;
using Marten;

namespace IndexLedger.Ledger.Operations;

/// <summary>A caller's name for one write, so that sending it again does not do it again.</summary>
/// <param name="Fingerprint">A hash of what was asked.</param>
public sealed record RequestId(string Key, string Fingerprint);

/// <summary>That a request was carried out. It is stored in the write's own transaction; the answer is added afterwards.</summary>
public sealed record Receipt(
    string Id,
    string Fingerprint,
    long? Position,
    int? Status = null,
    string? Body = null,
    string? Location = null
);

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
            if (
                await session
                    .Rows(
                        "select pg_try_advisory_xact_lock(hashtextextended(@p0, 0))",
                        [key],
                        row => row.GetBoolean(0),
                        cancellation
                    )
                    .SingleAsync(cancellation)
            )
            {
                claim = new(session, await session.LoadAsync<Receipt>(key, cancellation));
            }

            return claim;
        }
        finally
        {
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
}
