using System.Buffers;
using System.Buffers.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using IndexLedger.Engine.Determinations;
using NodaTime.Serialization.SystemTextJson;

namespace IndexLedger.Ledger.Events;

/// <summary>How events and read models are written as JSON.</summary>
public static class LedgerJson
{
    public static JsonSerializerOptions Options { get; } = Configure(new());

    public static JsonSerializerOptions Configure(JsonSerializerOptions options)
    {
        options.PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower;
        options.DictionaryKeyPolicy = null;
        options.DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull;
        // jsonb reorders keys, so a type discriminator need not come first.
        options.AllowOutOfOrderMetadataProperties = true;
        options.Converters.Insert(0, new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower));
        options.Converters.Add(new PriceListConverter());
        options.Converters.Add(NodaConverters.LocalDateConverter);
        options.Converters.Add(NodaConverters.InstantConverter);
        return options;
    }

    /// <summary>One string of numbers with spaces between: jsonb stores that in far less room and time than an array.</summary>
    private sealed class PriceListConverter : JsonConverter<PriceList>
    {
        private const int LongestDecimal = 32;

        public override PriceList Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            ReadOnlySpan<byte> text = reader.HasValueSequence ? reader.ValueSequence.ToArray() : reader.ValueSpan;
            var values = new decimal[text.IsEmpty ? 0 : text.Count((byte)' ') + 1];
            for (int at = 0; at < values.Length; at++)
            {
                if (!Utf8Parser.TryParse(text, out values[at], out int length)) throw new JsonException("A list of prices holds something that is no number.");
                text = text[Math.Min(length + 1, text.Length)..];
            }
            return new(values);
        }

        public override void Write(Utf8JsonWriter writer, PriceList value, JsonSerializerOptions options)
        {
            byte[] text = ArrayPool<byte>.Shared.Rent(value.Values.Length * LongestDecimal);
            int end = 0;
            foreach (decimal price in value.Values)
            {
                Utf8Formatter.TryFormat(price, text.AsSpan(end), out int length);
                text[(end += length + 1) - 1] = (byte)' ';
            }
            writer.WriteStringValue(text.AsSpan(0, Math.Max(0, end - 1)));
            ArrayPool<byte>.Shared.Return(text);
        }
    }
}
