using System.Text.Encodings.Web;
using System.Text.Json;
using IndexLedger.Engine.Facts;
using IndexLedger.Files.Reports;
using IndexLedger.Http;
using IndexLedger.Ledger;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Users;
using IndexLedger.Web.Parts;
using Microsoft.AspNetCore.Authorization;

namespace IndexLedger.Web.Pages.Audit;

[Authorize(Access.Staff)]
internal sealed class EventPage : ConsolePage<RecordedEvent>
{
    private const int MaxPayloadLength = 200_000;

    private static readonly JsonSerializerOptions Indented = new(LedgerJson.Options)
    {
        WriteIndented = true,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public RecordedEvent Event => Data;

    /// <summary>Null unless the event is a batch of prices.</summary>
    public TableView? ClosesTable
    {
        get
        {
            if (Event.Data is not PriceBatch batch)
                return null;

            var closes = Report.Of(
                "Closes",
                batch.Facts(),
                ("id", Show.Text, close => close.Id),
                ("close", Show.Price, close => close.Price),
                ("volume", Show.Whole, close => close.Volume)
            );
            return new TableView(this, closes) { IsMain = true };
        }
    }

    public string FormatPayload()
    {
        object payload = Event.Data is UserAdded user ? user with { KeyHash = "not shown" } : Event.Data;
        string json = JsonSerializer.Serialize(payload, Indented);
        if (json.Length <= MaxPayloadLength)
            return json;
        return $"{json[..MaxPayloadLength]}\n… An evidence bundle holds the rest.";
    }

    protected override async Task<RecordedEvent> ReadAsync()
    {
        long position = long.Parse(RouteValue("position"));
        var lastOnly = new EventQuery([StreamRange.Everything], After: position - 1);
        var events = await Reading.View.At(position).ListAsync(lastOnly);
        if (events is not [var found])
            throw new NotFoundException($"There is no event {position} at position {Reading.View.Position}.");
        return found;
    }
}
