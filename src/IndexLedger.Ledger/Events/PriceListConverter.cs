using System.Buffers;
using System.Buffers.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using IndexLedger.Engine.Determinations;

namespace IndexLedger.Ledger.Events;

/// <summary>One string of numbers with spaces between. These are most of the numbers in a ledger, so the usual ones bypass the general routines.</summary>
internal sealed class PriceListConverter : JsonConverter<PriceList>
{
    private const int LongestDecimal = 32;
    private const int MostDigitsInALong = 18;

    public override PriceList Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        ReadOnlySpan<byte> text = reader.HasValueSequence ? reader.ValueSequence.ToArray() : reader.ValueSpan;
        var values = new decimal[text.IsEmpty ? 0 : text.Count((byte)' ') + 1];
        for (int at = 0; at < values.Length; at++)
        {
            values[at] = Parse(text, out int length);
            text = text[Math.Min(length + 1, text.Length)..];
        }
        return new(values);
    }

    public override void Write(Utf8JsonWriter writer, PriceList value, JsonSerializerOptions options)
    {
        byte[] text = ArrayPool<byte>.Shared.Rent((value.Values.Length * LongestDecimal) + 2);
        int end = 1;
        foreach (decimal price in value.Values)
        {
            end += Format(price, text.AsSpan(end));
            text[end++] = (byte)' ';
        }
        end = Math.Max(end, 2);
        text[0] = text[end - 1] = (byte)'"';
        writer.WriteRawValue(text.AsSpan(0, end), skipInputValidation: true);
        ArrayPool<byte>.Shared.Return(text);
    }

    private static decimal Parse(ReadOnlySpan<byte> text, out int length)
    {
        ulong digits = 0;
        int point = -1;
        for (length = 0; length < text.Length && length < MostDigitsInALong; length++)
        {
            uint digit = (uint)(text[length] - '0');
            if (digit <= 9)
                digits = (digits * 10) + digit;
            else if (text[length] == '.' && point < 0)
                point = length;
            else
                break;
        }
        if (length > 0 && (length == text.Length || text[length] == ' '))
            return new((int)(uint)digits, (int)(digits >> 32), 0, false, (byte)(point < 0 ? 0 : length - point - 1));
        return Utf8Parser.TryParse(text, out decimal number, out length)
            ? number
            : throw new JsonException("A list of prices holds something that is no number.");
    }

    private static int Format(decimal price, Span<byte> text)
    {
        Span<int> parts = stackalloc int[4];
        decimal.GetBits(price, parts);
        int scale = price.Scale;
        if (
            parts[2] != 0
            || parts[3] < 0
            || !(((ulong)(uint)parts[1] << 32) | (uint)parts[0]).TryFormat(text, out int length)
            || length <= scale
        )
        {
            return Utf8Formatter.TryFormat(price, text, out length)
                ? length
                : throw new InvalidOperationException("A decimal is longer than any can be.");
        }

        if (scale == 0)
            return length;
        for (int at = length; at > length - scale; at--)
            text[at] = text[at - 1];
        text[length - scale] = (byte)'.';
        return length + 1;
    }
}
