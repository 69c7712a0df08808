using IndexLedger.Ledger.Storage;
using Marten;

namespace IndexLedger.Ledger.Users;

/// <summary>
/// A key that protects the console's cookies. It is kept in the database so that every node accepts every node's.
/// </summary>
public sealed record CookieKey(string Id, string Xml)
{
    public static async Task<IReadOnlyList<CookieKey>> AllAsync(LedgerStore ledger)
    {
        await using var session = ledger.Documents.QuerySession();
        return await session.Query<CookieKey>().ToListAsync();
    }

    public async Task SaveAsync(LedgerStore ledger)
    {
        await using var session = ledger.Documents.LightweightSession();
        session.Store(this);
        await session.SaveChangesAsync();
    }
}
