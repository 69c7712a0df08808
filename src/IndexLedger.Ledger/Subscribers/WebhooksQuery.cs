using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Queries;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Users;

namespace IndexLedger.Ledger.Subscribers;

public sealed record WebhooksQuery : IQuery
{
    public async Task<Report> AnswerAsync(Reading reading)
    {
        reading.Actor.MustBe(Role.Admin, "list webhooks");
        var now = reading.Ledger.Clock.GetCurrentInstant();
        var licences = await Licences.ReadAsync(await reading.Ledger.ViewAsync(KnownAt.Now, reading.View.Cancellation));
        return Report.Of(
            "Webhooks",
            await Webhook.AllAsync(reading.Ledger, reading.View.Cancellation),
            ("id", Show.Text, hook => $"{hook.Id}"),
            ("host", Show.Text, hook => hook.Host),
            ("alerts", Show.Text, hook => hook.Alerts),
            ("queued_through", Show.Text, hook => hook.Cursor),
            ("state", Show.Text, hook => StateOf(hook, now)),
            ("last_delivered", Show.Text, hook => hook.LastDelivered),
            ("failures", Show.Text, hook => hook.Trouble?.Failures ?? 0),
            ("failing_since", Show.Text, hook => hook.Trouble?.Since),
            ("last_failure", Show.Text, hook => hook.Trouble?.LastFailure),
            ("paused_until", Show.Text, hook => hook.IsPausedAt(now) ? hook.Trouble?.PausedUntil : null),
            ("licence", Show.Text, hook => licences.Of(hook.AsHolder())?.Describe())
        );
    }

    private static string StateOf(Webhook hook, Instant now) =>
        hook switch
        {
            { Trouble: null } => "active",
            { IsDisabled: true } => "disabled",
            _ when hook.IsPausedAt(now) => "paused",
            _ => "failing",
        };
}
