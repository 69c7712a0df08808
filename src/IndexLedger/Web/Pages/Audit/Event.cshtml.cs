using System.Text.Encodings.Web;
using System.Text.Json;
using IndexLedger.Engine.Facts;
using IndexLedger.Files.Reports;
using IndexLedger.Http;
using IndexLedger.Ledger;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Users;
using Microsoft.AspNetCore.Authorization;

namespace IndexLedger.Web.Pages.Audit;

[Authorize(Access.Staff)]
internal sealed class EventPage : ConsolePage<RecordedEvent>
{
    private const int LongestPayload = 200_000;

    private static readonly JsonSerializerOptions Indented = new(LedgerJson.Options)
    {
        WriteIndented = true,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public Report? Closes =>
        Shown.Data is PriceBatch batch
            ? Report.Of(
                "Closes",
                batch.Facts(),
                ("id", Show.Text, close => close.Id),
                ("close", Show.Price, close => close.Price),
                ("volume", Show.Whole, close => close.Volume)
            )
            : null;

    public string Payload =>
        JsonSerializer.Serialize(
            Shown.Data is UserAdded user ? user with { KeyHash = "not shown" } : Shown.Data,
            Indented
        )
            is var json
        && json.Length > LongestPayload
            ? $"{json[..LongestPayload]}\n… An evidence bundle holds the rest."
            : json;

    protected override async Task<RecordedEvent> ReadAsync() =>
        long.Parse($"{RouteData.Values["position"]}") is var position
        && await Reading.View.At(position).ListAsync(new EventQuery([StreamRange.Everything], position - 1))
            is [var found]
            ? found
            : throw new NotFoundException($"There is no event {position} at position {Reading.View.Position}.");
}
