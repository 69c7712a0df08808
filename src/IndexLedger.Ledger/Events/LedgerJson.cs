using System.Text.Json;
using System.Text.Json.Serialization;
using IndexLedger.Engine;
using NodaTime.Text;

namespace IndexLedger.Ledger.Events;

/// <summary>How events and read models are written as JSON.</summary>
public static class LedgerJson
{
    public static JsonSerializerOptions Options { get; } = Configure(new JsonSerializerOptions());

    public static JsonSerializerOptions Configure(JsonSerializerOptions options)
    {
        options.PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower;
        options.DictionaryKeyPolicy = null;
        options.DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull;
        // jsonb reorders keys, so a type discriminator need not come first.
        options.AllowOutOfOrderMetadataProperties = true;
        options.Converters.Insert(0, new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower));
        options.Converters.Add(new PriceListConverter());
        options.Converters.Add(new FactRowsConverter());
        options.Converters.Add(new DateConverter());
        options.Converters.Add(new InstantConverter());
        return options;
    }

    // NodaTime's own converters build every pattern that it has, which costs each command a tenth of its start-up.
    private sealed class DateConverter : JsonConverter<LocalDate>
    {
        public override LocalDate Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            if (!DateOnly.TryParseExact(reader.GetString(), "O", out var date))
                throw new JsonException();
            return LocalDate.FromDateOnly(date);
        }

        public override void Write(Utf8JsonWriter writer, LocalDate value, JsonSerializerOptions options) =>
            writer.WriteStringValue(value.Iso());
    }

    private sealed class InstantConverter : JsonConverter<Instant>
    {
        public override Instant Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            var parsed = InstantPattern.ExtendedIso.Parse(reader.GetString() ?? "");
            if (!parsed.Success)
                throw new JsonException();
            return parsed.Value;
        }

        public override void Write(Utf8JsonWriter writer, Instant value, JsonSerializerOptions options) =>
            writer.WriteStringValue(InstantPattern.ExtendedIso.Format(value));
    }
}
