using System.Buffers;
using System.Buffers.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using IndexLedger.Engine.Determinations;

namespace IndexLedger.Ledger.Events;

/// <summary>
/// One string of numbers with spaces between. These are most of the numbers in a ledger, so the usual ones bypass the
/// general routines.
/// </summary>
internal sealed class PriceListConverter : JsonConverter<PriceList>
{
    private const int LongestDecimal = 32;
    private const int MostDigitsInALong = 18;
    private const byte Space = (byte)' ';
    private const byte Quote = (byte)'"';
    private const byte Point = (byte)'.';

    public override PriceList Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        ReadOnlySpan<byte> text = reader.HasValueSequence ? reader.ValueSequence.ToArray() : reader.ValueSpan;
        int count = text.IsEmpty ? 0 : text.Count(Space) + 1;
        var prices = new decimal[count];
        for (int index = 0; index < count; index++)
        {
            prices[index] = ParseFirst(text, out int length);
            // The last has no space after it.
            text = text[Math.Min(length + 1, text.Length)..];
        }
        return new PriceList(prices);
    }

    public override void Write(Utf8JsonWriter writer, PriceList value, JsonSerializerOptions options)
    {
        const int quotes = 2;
        byte[] text = ArrayPool<byte>.Shared.Rent((value.Values.Length * LongestDecimal) + quotes);
        text[0] = Quote;
        int end = 1;
        foreach (decimal price in value.Values)
        {
            end += Format(price, text.AsSpan(end));
            text[end] = Space;
            end++;
        }
        // The closing quote takes the place of the last space, if there is one.
        int length = Math.Max(end, quotes);
        text[length - 1] = Quote;
        writer.WriteRawValue(text.AsSpan(0, length), skipInputValidation: true);
        ArrayPool<byte>.Shared.Return(text);
    }

    private static decimal ParseFirst(ReadOnlySpan<byte> text, out int length)
    {
        ulong digits = 0;
        int point = -1;
        for (length = 0; length < text.Length && length < MostDigitsInALong; length++)
        {
            uint digit = (uint)(text[length] - '0');
            if (digit <= 9)
                digits = (digits * 10) + digit;
            else if (text[length] == Point && point < 0)
                point = length;
            else
                break;
        }

        bool readToItsEnd = length > 0 && (length == text.Length || text[length] == Space);
        if (readToItsEnd)
        {
            byte scale = (byte)(point < 0 ? 0 : length - point - 1);
            return new decimal(lo: (int)(uint)digits, mid: (int)(digits >> 32), hi: 0, isNegative: false, scale);
        }

        if (!Utf8Parser.TryParse(text, out decimal number, out length))
            throw new JsonException("A list of prices holds something that is no number.");
        return number;
    }

    /// <returns>The length written.</returns>
    private static int Format(decimal price, Span<byte> text)
    {
        Span<int> bits = stackalloc int[4];
        decimal.GetBits(price, bits);
        ulong digits = ((ulong)(uint)bits[1] << 32) | (uint)bits[0];
        bool fitsInALong = bits[2] == 0;
        bool isNegative = bits[3] < 0;
        if (!fitsInALong || isNegative)
            return FormatAny(price, text);

        digits.TryFormat(text, out int length);
        int point = length - price.Scale;
        bool needsLeadingZero = point <= 0;
        if (needsLeadingZero)
            return FormatAny(price, text);
        if (point == length)
            return length;

        for (int index = length; index > point; index--)
            text[index] = text[index - 1];
        text[point] = Point;
        return length + 1;
    }

    private static int FormatAny(decimal price, Span<byte> text)
    {
        if (!Utf8Formatter.TryFormat(price, text, out int length))
            throw new InvalidOperationException("A decimal is longer than any can be.");
        return length;
    }
}
