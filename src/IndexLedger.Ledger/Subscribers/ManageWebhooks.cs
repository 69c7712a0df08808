using System.Security.Cryptography;
using IndexLedger.Engine;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Users;

namespace IndexLedger.Ledger.Subscribers;

public sealed record AddWebhook(Actor Actor, string Url, bool Alerts = false)
{
    // Messages are logged, and an address can hold a token.
    public override string ToString() => nameof(AddWebhook);
}

public sealed record RemoveWebhook(Actor Actor, Guid Id);

public static class ManageWebhooksHandler
{
    private const string StreamName = "webhooks";
    private const int MostUrlLength = 2000;
    private const int SecretBytes = 32;

    public static Task<Recorded<Webhook>> Handle(AddWebhook command, LedgerStore ledger, CancellationToken cancellation)
    {
        command.Actor.MustBe(Role.Admin, "add a webhook");
        var url = ParseUrl(command.Url);
        return ledger.WriteAsync(
            command.Actor,
            view => Task.FromResult(DecideToAdd(url, command.Alerts, view)),
            cancellation
        );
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

    private static Decision<Webhook> DecideToAdd(Uri url, bool alerts, LedgerView view)
    {
        string secret = Webhook.SecretPrefix + Convert.ToBase64String(RandomNumberGenerator.GetBytes(SecretBytes));
        var hook = new Webhook(Guid.CreateVersion7(), url.AbsoluteUri, secret, alerts, Cursor: view.Position);
        return RecordChange(hook, added: true) with { ChangeDocuments = session => session.Insert(hook) };
    }

    private static async Task<Decision<Webhook>> DecideToRemoveAsync(
        Guid id,
        LedgerStore ledger,
        CancellationToken cancellation
    )
    {
        var hook = await Webhook.FindAsync(ledger, id, cancellation)
            ?? throw new NotFoundException($"There is no webhook {id}.");
        return RecordChange(hook, added: false) with { ChangeDocuments = session => session.Delete(hook) };
    }

    private static Decision<Webhook> RecordChange(Webhook hook, bool added)
    {
        var changed = new WebhookChanged(hook.Id, hook.Host, added);
        return new Decision<Webhook>(hook, [new PendingEvent(StreamName, changed)]) { Watches = [] };
    }
}
