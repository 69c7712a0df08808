using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Users;
using Marten;

namespace IndexLedger.Ledger.Subscribers;

/// <summary>
/// An address to notify. It is a row and not an event, so that its secret is in no bundle and can be erased.
/// </summary>
/// <param name="Alerts">Whether it also hears of held days, open cases and other alerts.</param>
/// <param name="Cursor">Events through this position have been queued for it.</param>
public sealed record Webhook(Guid Id, string Url, string Secret, bool Alerts, long Cursor)
{
    internal const string SecretPrefix = "whsec_";

    /// <summary>The rest of an address can hold a token.</summary>
    public string Host => new Uri(Url).Authority;

    public Instant? LastDelivered { get; init; }

    /// <summary>Null while all is well.</summary>
    public WebhookTrouble? Trouble { get; init; }

    internal bool IsDisabled => Trouble is { IsDisabled: true };

    public override string ToString() => $"the webhook {Id}";

    internal Holder AsHolder() => new(HolderKind.Webhook, $"{Id}");

    internal bool IsPausedAt(Instant now) => Trouble?.PausedUntil > now;

    internal static async Task<IReadOnlyList<Webhook>> AllAsync(LedgerStore ledger, CancellationToken cancellation)
    {
        await using var session = ledger.Documents.QuerySession();
        return await session.Query<Webhook>().OrderBy(hook => hook.Id).ToListAsync(cancellation);
    }

    internal static async Task<Webhook?> FindAsync(LedgerStore ledger, Guid id, CancellationToken cancellation)
    {
        await using var session = ledger.Documents.QuerySession();
        return await session.LoadAsync<Webhook>(id, cancellation);
    }
}
