using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using IndexLedger.Engine.Determinations;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Operations;
using IndexLedger.Ledger.Storage;
using Marten.Patching;

namespace IndexLedger.Ledger.Subscribers;

/// <summary>Queues a delivery of each new event for each webhook. Its cursor moves in the transaction that fills the outbox.</summary>
public sealed record QueueWebhooks;

/// <param name="Id">The same on every try, so that a receiver can drop a repeat.</param>
public sealed record DeliverWebhook(Guid Webhook, string Id, string Body)
{
    public override string ToString() => $"delivery {Id}";
}

public static class WebhookDeliveryHandler
{
    private const int EventsPerDelivery = 100;

    private static readonly Type[] Told =
    [
        typeof(LevelPublished),
        typeof(LevelRetracted),
        typeof(CaseClosed),
        typeof(DayHeld),
        typeof(CaseAssessed),
        typeof(ProposalMade),
    ];

    // A redirect could lead anywhere, and only the admin's own address is trusted.
    private static readonly HttpClient Client = new(
        new SocketsHttpHandler { AllowAutoRedirect = false, PooledConnectionLifetime = TimeSpan.FromMinutes(2) }
    )
    {
        Timeout = TimeSpan.FromSeconds(10),
    };

    public static async Task Handle(QueueWebhooks _, LedgerStore ledger, Outbox outbox, CancellationToken cancellation)
    {
        var view = await ledger.ViewAsync(KnownAt.Now, cancellation);
        await using var session = outbox.OpenSession();
        foreach (
            var hook in (await WebhooksQuery.AllAsync(ledger, cancellation)).Where(hook => hook.Cursor < view.Position)
        )
        {
            var events = await EventFeed.ReadAsync(view, hook.Cursor, int.MaxValue, Told, recorded =>
                hook.Alerts || EventFeed.IsPublic(recorded)
            );
            foreach (var batch in events.Chunk(EventsPerDelivery))
            {
                await outbox.SendAsync(
                    new DeliverWebhook(
                        hook.Id,
                        $"{hook.Id:N}-{batch[0].Position}-{batch[^1].Position}",
                        BodyOf(await EventFeed.TableAsync(batch, view))
                    )
                );
            }

            session.Patch<Webhook>(hook.Id).Set(stored => stored.Cursor, view.Position);
        }
        await session.SaveChangesAsync(cancellation);
    }

    /// <summary>Signed as the Standard Webhooks specification has it. Any answer but a success is tried again.</summary>
    public static async Task Handle(DeliverWebhook delivery, LedgerStore ledger, CancellationToken cancellation)
    {
        if (
            (await WebhooksQuery.AllAsync(ledger, cancellation)).FirstOrDefault(hook => hook.Id == delivery.Webhook)
            is not { } hook
        )
        {
            return;
        }

        long seconds = ledger.Clock.GetCurrentInstant().ToUnixTimeSeconds();
        byte[] signature = HMACSHA256.HashData(
            Convert.FromBase64String(hook.Secret["whsec_".Length..]),
            Encoding.UTF8.GetBytes($"{delivery.Id}.{seconds}.{delivery.Body}")
        );
        using var request = new HttpRequestMessage(HttpMethod.Post, hook.Url)
        {
            Content = new StringContent(delivery.Body, Encoding.UTF8, "application/json"),
            Headers =
            {
                { "webhook-id", delivery.Id },
                { "webhook-timestamp", $"{seconds}" },
                { "webhook-signature", $"v1,{Convert.ToBase64String(signature)}" },
            },
        };
        using var response = await Client.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancellation);
        response.EnsureSuccessStatusCode();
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
