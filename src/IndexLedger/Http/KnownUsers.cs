using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Users;

namespace IndexLedger.Http;

/// <summary>
/// The users and their licences as of this moment. Each request looks for changes, so a revoked key fails at once, on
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

        return (await ReadAsync(view)).Users;
    }

    /// <summary>Of the key as it stands at a view. One that is revoked by then holds nothing.</summary>
    public async Task<Licence?> LicenceOfAsync(string keyHash, LedgerView now)
    {
        var known = await ReadAsync(now);
        var user = known.Users.All.FirstOrDefault(user => user.Revoked is null && user.KeyHash == keyHash);
        return user is null ? new Licence([]) : known.Licences.Of(user);
    }

    private static async Task<bool> StillHoldsAsync(Snapshot known, LedgerView view)
    {
        StreamRange[] streams = [StreamRange.Only(UserDirectory.Stream), StreamRange.Only(Licences.Stream)];
        var changes = view.Read(new EventQuery(streams, After: known.Position));
        return known.Position <= view.Position && !await changes.AnyAsync(view.Cancellation);
    }

    private async Task<Snapshot> ReadAsync(LedgerView view)
    {
        var known = latest;
        if (known is not null && await StillHoldsAsync(known, view))
            known = known with { Position = view.Position };
        else
            known = new Snapshot(view.Position, await UserDirectory.ReadAsync(view), await Licences.ReadAsync(view));
        latest = known;
        return known;
    }

    private sealed record Snapshot(long Position, UserDirectory Users, Licences Licences);
}
