using System.Security.Cryptography;
using IndexLedger.Engine;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Users;
using Marten;
using Marten.Patching;

namespace IndexLedger.Ledger.Subscribers;

public sealed record AddWebhook(Actor Actor, string Url, bool Alerts = false)
{
    /// <summary>What it is limited to; null for everything.</summary>
    public Grant[]? Grants { get; init; }

    // Messages are logged, and an address can hold a token.
    public override string ToString() => nameof(AddWebhook);
}

public sealed record RemoveWebhook(Actor Actor, Guid Id);

/// <summary>Forgets a webhook's failures. If it was disabled, it is then sent all that it missed.</summary>
public sealed record EnableWebhook(Actor Actor, Guid Id);

public static class ManageWebhooksHandler
{
    internal const string StreamName = "webhooks";
    internal const string AlertsAreForStaff = "A webhook with alerts is for staff, and cannot be limited by a licence.";

    private const int MostUrlLength = 2000;
    private const int SecretBytes = 32;

    public static Task<Recorded<Webhook>> Handle(AddWebhook command, LedgerStore ledger, CancellationToken cancellation)
    {
        command.Actor.MustBe(Role.Admin, "add a webhook");
        var url = ParseUrl(command.Url);
        if (command is { Alerts: true, Grants: not null })
            throw new RefusalException(AlertsAreForStaff);
        return ledger.WriteAsync(command.Actor, view => DecideToAddAsync(url, command, ledger, view), cancellation);
    }

    public static Task<Recorded<Webhook>> Handle(
        RemoveWebhook command,
        LedgerStore ledger,
        CancellationToken cancellation
    )
    {
        command.Actor.MustBe(Role.Admin, "remove a webhook");
        return ledger.WriteAsync(
            command.Actor,
            _ => DecideToRemoveAsync(command.Id, ledger, cancellation),
            cancellation
        );
    }

    public static Task<Recorded<Webhook>> Handle(
        EnableWebhook command,
        LedgerStore ledger,
        CancellationToken cancellation
    )
    {
        command.Actor.MustBe(Role.Admin, "enable a webhook");
        return ledger.WriteAsync(
            command.Actor,
            _ => DecideToEnableAsync(command.Id, ledger, cancellation),
            cancellation
        );
    }

    private static Uri ParseUrl(string text)
    {
        if (text.Length <= MostUrlLength && Uri.TryCreate(text, UriKind.Absolute, out var url))
        {
            bool isHttp = url.Scheme is "http" or "https";
            if (isHttp && url.UserInfo.Length == 0)
                return url;
        }
        throw new RefusalException("A webhook's address is an http or https URL with no user name or password in it.");
    }

    private static async Task<Decision<Webhook>> DecideToAddAsync(
        Uri url,
        AddWebhook command,
        LedgerStore ledger,
        LedgerView view
    )
    {
        string secret = Webhook.SecretPrefix + Convert.ToBase64String(RandomNumberGenerator.GetBytes(SecretBytes));
        var hook = new Webhook(Guid.CreateVersion7(), url.AbsoluteUri, secret, command.Alerts, Cursor: view.Position);
        var licence = await Licences.FirstAsync(hook.AsHolder(), command.Grants, ledger, view);
        var added = Record(hook, new WebhookChanged(hook.Id, hook.Host, Added: true));
        return added with { Events = [.. added.Events, .. licence], ChangeDocuments = session => session.Insert(hook) };
    }

    private static async Task<Decision<Webhook>> DecideToRemoveAsync(
        Guid id,
        LedgerStore ledger,
        CancellationToken cancellation
    )
    {
        var hook = await GetAsync(id, ledger, cancellation);
        var removed = new WebhookChanged(hook.Id, hook.Host, Added: false);
        return Record(hook, removed) with { ChangeDocuments = session => Delete(hook, session) };
    }

    private static async Task<Decision<Webhook>> DecideToEnableAsync(
        Guid id,
        LedgerStore ledger,
        CancellationToken cancellation
    )
    {
        var hook = await GetAsync(id, ledger, cancellation);
        var enabled = new WebhookChanged(hook.Id, hook.Host, Added: true) { Enabled = true };
        return Record(hook, enabled) with
        {
            ChangeDocuments = session => session.Patch<Webhook>(id).Delete(stored => stored.Trouble),
        };
    }

    private static void Delete(Webhook hook, IDocumentOperations session)
    {
        session.Delete(hook);
        session.DeleteWhere<ParkedDelivery>(parked => parked.Webhook == hook.Id);
    }

    private static async Task<Webhook> GetAsync(Guid id, LedgerStore ledger, CancellationToken cancellation) =>
        await Webhook.FindAsync(ledger, id, cancellation) ?? throw new NotFoundException($"There is no webhook {id}.");

    private static Decision<Webhook> Record(Webhook hook, WebhookChanged changed) =>
        new(hook, [new PendingEvent(StreamName, changed)]) { Watches = [] };
}
