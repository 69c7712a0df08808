using System.Security.Cryptography;
using IndexLedger.Engine;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Queries;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Users;
using Marten;

namespace IndexLedger.Ledger.Subscribers;

/// <summary>An address to notify. It is a row and not an event, so that its secret is in no bundle and can be erased.</summary>
/// <param name="Alerts">Whether it also hears of held days and open cases.</param>
/// <param name="Cursor">Events through this position have been queued for it.</param>
public sealed record Webhook(Guid Id, string Url, string Secret, bool Alerts, long Cursor)
{
    /// <summary>The rest of an address can hold a token.</summary>
    public string Host => new Uri(Url).Authority;

    public override string ToString() => $"the webhook {Id}";
}

public sealed record WebhookChanged(Guid Id, string Host, bool Added) : IDescribedEvent
{
    string IDescribedEvent.Describe(Stamp stamp) => $"{(Added ? "Added" : "Removed")} a webhook at {Host}.";
}

public sealed record AddWebhook(Actor Actor, string Url, bool Alerts = false)
{
    public override string ToString() => nameof(AddWebhook);
}

public sealed record RemoveWebhook(Actor Actor, Guid Id);

public static class ManageWebhooksHandler
{
    public static Task<Recorded<Webhook>> Handle(AddWebhook command, LedgerStore ledger, CancellationToken cancellation)
    {
        command.Actor.MustBe(Role.Admin, "add a webhook");
        if (
            command.Url.Length > 2000
            || !Uri.TryCreate(command.Url, UriKind.Absolute, out var url)
            || url.Scheme is not ("http" or "https")
            || url.UserInfo.Length > 0
        )
        {
            throw new RefusalException(
                "A webhook's address is an http or https URL with no user name or password in it."
            );
        }

        return ledger.WriteAsync(
            command.Actor,
            view =>
            {
                var hook = new Webhook(
                    Guid.CreateVersion7(),
                    url.AbsoluteUri,
                    $"whsec_{Convert.ToBase64String(RandomNumberGenerator.GetBytes(32))}",
                    command.Alerts,
                    view.Position
                );
                return Task.FromResult(Change(hook, added: true, session => session.Insert(hook)));
            },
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
            async _ =>
            {
                var hook = (await WebhooksQuery.AllAsync(ledger, cancellation)).FirstOrDefault(other =>
                    other.Id == command.Id
                ) ?? throw new NotFoundException($"There is no webhook {command.Id}.");
                return Change(hook, added: false, session => session.Delete(hook));
            },
            cancellation
        );
    }

    private static Decision<Webhook> Change(Webhook hook, bool added, Action<IDocumentOperations> change) =>
        new(hook, [new("webhooks", new WebhookChanged(hook.Id, hook.Host, added))])
        {
            Watches = [],
            ChangeDocuments = change,
        };
}

public sealed record WebhooksQuery : IQuery
{
    public async Task<Report> AnswerAsync(Reading reading)
    {
        reading.Actor.MustBe(Role.Admin, "list webhooks");
        return Report.Of(
            "Webhooks",
            await AllAsync(reading.Ledger, reading.View.Cancellation),
            ("id", Show.Text, hook => $"{hook.Id}"),
            ("host", Show.Text, hook => hook.Host),
            ("alerts", Show.Text, hook => hook.Alerts),
            ("queued_through", Show.Text, hook => hook.Cursor)
        );
    }

    internal static async Task<IReadOnlyList<Webhook>> AllAsync(LedgerStore ledger, CancellationToken cancellation)
    {
        await using var session = ledger.Documents.QuerySession();
        return await session.Query<Webhook>().OrderBy(hook => hook.Id).ToListAsync(cancellation);
    }
}
