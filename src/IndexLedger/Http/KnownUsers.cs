using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Users;

namespace IndexLedger.Http;

/// <summary>
/// The users as of this moment. They are read again whenever the ledger has moved, so a revoked key fails at once, on
/// every node.
/// </summary>
internal sealed class KnownUsers(LedgerStore ledger)
{
    private volatile Snapshot? latest;

    public async Task<UserDirectory> GetCurrentAsync(HttpContext context)
    {
        var view = await ledger.ViewAsync(KnownAt.Now, context.RequestAborted);
        // The request goes on to read the same position, and need not ask for it again.
        context.Features.Set(view);

        return await ReadAsync(view);
    }

    /// <summary>Of the key as it stands at a view. One that is revoked by then holds nothing.</summary>
    public async Task<Licence?> LicenceOfAsync(string keyHash, LedgerView now)
    {
        var users = await ReadAsync(now);
        var user = users.All.FirstOrDefault(user => user.Revoked is null && user.KeyHash == keyHash);
        return user is null ? new Licence([]) : (await Licences.ReadAsync(now)).Of(user);
    }

    private async Task<UserDirectory> ReadAsync(LedgerView view)
    {
        var cached = latest;
        if (cached?.Position == view.Position)
            return cached.Users;

        var users = await UserDirectory.ReadAsync(view);
        latest = new Snapshot(view.Position, users);
        return users;
    }

    private sealed record Snapshot(long Position, UserDirectory Users);
}
