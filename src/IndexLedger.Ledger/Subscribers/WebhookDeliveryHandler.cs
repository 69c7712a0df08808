using System.Text;
using System.Text.Json;
using IndexLedger.Engine.Determinations;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Alerts;
using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Intake;
using IndexLedger.Ledger.Operations;
using IndexLedger.Ledger.Queries;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Users;
using Marten;
using Marten.Patching;
using Microsoft.Extensions.Logging;

namespace IndexLedger.Ledger.Subscribers;

public static class WebhookDeliveryHandler
{
    private const int EventsPerDelivery = 100;

    private static readonly Type[] DeliveredTypes =
    [
        typeof(LevelPublished),
        typeof(LevelRetracted),
        typeof(CaseClosed),
        typeof(DayHeld),
        typeof(CaseAssessed),
        typeof(ProposalMade),
        typeof(AlertRaised),
        typeof(FilesRefused),
        typeof(RowsSetAside),
    ];

    public static async Task Handle(QueueWebhooks _, LedgerStore ledger, Outbox outbox, CancellationToken cancellation)
    {
        var view = await ledger.ViewAsync(KnownAt.Now, cancellation);
        await using var session = outbox.OpenSession();
        var licences = await Licences.ReadAsync(view);
        var hooks = await Webhook.AllAsync(ledger, cancellation);
        // A disabled webhook's cursor stays, so that it misses nothing once it is enabled.
        foreach (var hook in hooks.Where(hook => hook.Cursor < view.Position && !hook.IsDisabled))
        {
            await QueueParkedAsync(hook, session, outbox, cancellation);
            var receiver = Actor.Subscriber(licences.Of(hook.AsHolder()));
            await QueueDeliveriesAsync(hook, new Reading(ledger, view, receiver), outbox);
            session.Patch<Webhook>(hook.Id).Set(stored => stored.Cursor, view.Position);
        }
        await session.SaveChangesAsync(cancellation);
    }

    public static Task Handle(
        DeliverWebhook delivery,
        LedgerStore ledger,
        Outbox outbox,
        ILogger<DeliverWebhook> logger,
        CancellationToken cancellation
    ) => new DeliveryAttempt(delivery, ledger, outbox, logger, cancellation).RunAsync();

    private static async Task QueueParkedAsync(
        Webhook hook,
        IDocumentSession session,
        Outbox outbox,
        CancellationToken cancellation
    )
    {
        var waiting = session.Query<ParkedDelivery>().Where(parked => parked.Webhook == hook.Id);
        foreach (var parked in await waiting.ToListAsync(cancellation))
        {
            await outbox.SendAsync(new DeliverWebhook(hook.Id, parked.Id, parked.Body));
            session.Delete(parked);
        }
    }

    private static async Task QueueDeliveriesAsync(Webhook hook, Reading reading, Outbox outbox)
    {
        var feed = new EventFeed(After: hook.Cursor, Limit: int.MaxValue);
        var events = await feed.ReadAsync(reading, DeliveredTypes, onlyPublic: !hook.Alerts);
        foreach (var batch in events.Chunk(EventsPerDelivery))
        {
            string id = $"{hook.Id:N}-{batch[0].Position}-{batch[^1].Position}";
            string body = BodyOf(await EventFeed.TableAsync(batch, reading.View));
            await outbox.SendAsync(new DeliverWebhook(hook.Id, id, body));
        }
    }

    private static string BodyOf(Report events)
    {
        using var body = new MemoryStream();
        using (var json = new Utf8JsonWriter(body))
        {
            json.WriteStartObject();
            json.WritePropertyName("events");
            ReportWriter.WriteJson(events, json);
            json.WriteEndObject();
        }
        return Encoding.UTF8.GetString(body.ToArray());
    }
}
