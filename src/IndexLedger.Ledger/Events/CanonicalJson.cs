using System.Buffers;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;

namespace IndexLedger.Ledger.Events;

/// <summary>
/// One spelling of a JSON value, for hashing: jsonb reorders keys and rewrites numbers and escapes.
/// <list type="bullet">
/// <item>Keys go in ordinal order.</item>
/// <item>A string is <c>s</c>, its length in bytes, <c>:</c> and its UTF-8.</item>
/// <item>
/// A number is <c>n</c>, its digits without leading or trailing zeros, <c>e</c>, the power of ten and <c>;</c>.
/// </item>
/// <item>True, false and null are <c>t</c>, <c>f</c> and <c>z</c>.</item>
/// </list>
/// </summary>
internal static class CanonicalJson
{
    private const int SpareBytes = 64;
    private const int MostDigitsOnStack = 64;
    private const int LongestInteger = 12;

    public static ReadOnlySpan<byte> Of(byte[] json)
    {
        using var document = JsonDocument.Parse(json);
        var output = new ArrayBufferWriter<byte>(json.Length + SpareBytes);
        Write(document.RootElement, output);
        return output.WrittenSpan;
    }

    public static void WriteString(ReadOnlySpan<byte> utf8, ArrayBufferWriter<byte> output)
    {
        output.Write("s"u8);
        WriteInteger(utf8.Length, output);
        output.Write(":"u8);
        output.Write(utf8);
    }

    private static void Write(JsonElement value, ArrayBufferWriter<byte> output)
    {
        switch (value.ValueKind)
        {
            case JsonValueKind.Object:
                WriteObject(value, output);
                break;
            case JsonValueKind.Array:
                WriteArray(value, output);
                break;
            case JsonValueKind.String:
                WriteString(Unescape(value), output);
                break;
            case JsonValueKind.Number:
                WriteNumber(JsonMarshal.GetRawUtf8Value(value), output);
                break;
            case JsonValueKind.True:
                output.Write("t"u8);
                break;
            case JsonValueKind.False:
                output.Write("f"u8);
                break;
            default:
                output.Write("z"u8);
                break;
        }
    }

    private static void WriteObject(JsonElement value, ArrayBufferWriter<byte> output)
    {
        var properties = new (string Name, JsonElement Value)[value.GetPropertyCount()];
        int count = 0;
        foreach (var property in value.EnumerateObject())
        {
            properties[count] = (property.Name, property.Value);
            count++;
        }
        properties.AsSpan().Sort((one, other) => string.CompareOrdinal(one.Name, other.Name));

        output.Write("{"u8);
        foreach (var (name, member) in properties)
        {
            WriteString(Encoding.UTF8.GetBytes(name), output);
            Write(member, output);
        }
        output.Write("}"u8);
    }

    private static void WriteArray(JsonElement value, ArrayBufferWriter<byte> output)
    {
        output.Write("["u8);
        foreach (var item in value.EnumerateArray())
            Write(item, output);
        output.Write("]"u8);
    }

    private static ReadOnlySpan<byte> Unescape(JsonElement text)
    {
        var withinQuotes = JsonMarshal.GetRawUtf8Value(text)[1..^1];
        bool hasEscapes = withinQuotes.Contains((byte)'\\');
        return hasEscapes ? Encoding.UTF8.GetBytes(text.GetString() ?? "") : withinQuotes;
    }

    private static void WriteNumber(ReadOnlySpan<byte> text, ArrayBufferWriter<byte> output)
    {
        int exponentMark = text.IndexOfAny("eE"u8);
        var mantissa = exponentMark < 0 ? text : text[..exponentMark];
        int exponent = exponentMark < 0 ? 0 : int.Parse(text[(exponentMark + 1)..]);
        int point = mantissa.IndexOf((byte)'.');
        int decimalPlaces = point < 0 ? 0 : mantissa.Length - point - 1;

        bool fitsOnStack = mantissa.Length <= MostDigitsOnStack;
        Span<byte> buffer = fitsOnStack ? stackalloc byte[MostDigitsOnStack] : new byte[mantissa.Length];
        int digitCount = CopyDigits(mantissa, buffer);
        var withTrailingZeros = buffer[..digitCount].TrimStart((byte)'0');
        var digits = withTrailingZeros.TrimEnd((byte)'0');
        int trailingZeros = withTrailingZeros.Length - digits.Length;

        bool isZero = digits.IsEmpty;
        bool isNegative = mantissa[0] == '-' && !isZero;
        int powerOfTen = isZero ? 0 : exponent - decimalPlaces + trailingZeros;
        output.Write(isNegative ? "n-"u8 : "n"u8);
        output.Write(digits);
        output.Write("e"u8);
        WriteInteger(powerOfTen, output);
        output.Write(";"u8);
    }

    /// <returns>How many there are.</returns>
    private static int CopyDigits(ReadOnlySpan<byte> text, Span<byte> digits)
    {
        int count = 0;
        foreach (byte letter in text)
        {
            if (char.IsAsciiDigit((char)letter))
            {
                digits[count] = letter;
                count++;
            }
        }
        return count;
    }

    private static void WriteInteger(int number, ArrayBufferWriter<byte> output)
    {
        number.TryFormat(output.GetSpan(LongestInteger), out int length);
        output.Advance(length);
    }
}
