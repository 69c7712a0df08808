using System.Text;
using System.Text.Json;
using IndexLedger.Ledger.Events;

namespace IndexLedger.Ledger.Audit;

/// <summary>One event of a bundle, which is one line of JSON.</summary>
/// <param name="IsWithheld">Whether only the hash of the payload is written.</param>
internal readonly record struct BundleLine(RecordedEvent Event, bool IsWithheld)
{
    public static RecordedEvent Parse(string line)
    {
        using var document = JsonDocument.Parse(line);
        var root = document.RootElement;
        var stamp = root.GetProperty("stamp").Deserialize<Stamp>(LedgerJson.Options);
        if (stamp is not { Stream: not null, Type: not null, Actor: not null })
            throw new JsonException("An event has no stamp.");

        string hash = root.GetProperty("hash").GetString() ?? "";
        if (root.TryGetProperty("digest", out var digest))
        {
            byte[] withheldDigest = Convert.FromHexString(digest.GetString() ?? "");
            return new RecordedEvent(stamp, hash, payload: []) { WithheldDigest = withheldDigest };
        }

        byte[] payload =
            stamp.Type == EventTypes.Prices
                ? root.GetProperty("bytes").GetBytesFromBase64()
                : Encoding.UTF8.GetBytes(root.GetProperty("data").GetRawText());
        return new RecordedEvent(stamp, hash, payload);
    }

    public void WriteTo(Stream output)
    {
        using (var json = new Utf8JsonWriter(output))
        {
            json.WriteStartObject();
            json.WritePropertyName("stamp");
            JsonSerializer.Serialize(json, Event.Stamp, LedgerJson.Options);
            json.WriteString("hash", Event.Hash);
            WritePayload(json);
            json.WriteEndObject();
        }
        output.WriteByte((byte)'\n');
    }

    private void WritePayload(Utf8JsonWriter json)
    {
        if (IsWithheld)
        {
            json.WriteString("digest", Convert.ToHexStringLower(Event.Digest()));
        }
        else if (Event.Stamp.Type == EventTypes.Prices)
        {
            json.WriteBase64String("bytes", Event.Payload);
        }
        else
        {
            json.WritePropertyName("data");
            json.WriteRawValue(Event.Payload, skipInputValidation: true);
        }
    }
}
