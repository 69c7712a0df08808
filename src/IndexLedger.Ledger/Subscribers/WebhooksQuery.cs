using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Queries;
using IndexLedger.Ledger.Users;

namespace IndexLedger.Ledger.Subscribers;

public sealed record WebhooksQuery : IQuery
{
    public async Task<Report> AnswerAsync(Reading reading)
    {
        reading.Actor.MustBe(Role.Admin, "list webhooks");
        return Report.Of(
            "Webhooks",
            await Webhook.AllAsync(reading.Ledger, reading.View.Cancellation),
            ("id", Show.Text, hook => $"{hook.Id}"),
            ("host", Show.Text, hook => hook.Host),
            ("alerts", Show.Text, hook => hook.Alerts),
            ("queued_through", Show.Text, hook => hook.Cursor)
        );
    }
}
