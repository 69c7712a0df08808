using System.Buffers;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;

namespace IndexLedger.Ledger.Events;

/// <summary>
/// One spelling of a JSON value, for hashing: jsonb reorders keys and rewrites numbers and escapes.
/// Keys go in ordinal order; a string is <c>s</c>, its length in bytes, <c>:</c> and its UTF-8; a number is <c>n</c>, its digits
/// without leading or trailing zeros, <c>e</c>, the power of ten and <c>;</c>; true, false and null are <c>t</c>, <c>f</c> and <c>z</c>.
/// </summary>
internal static class CanonicalJson
{
    public static ReadOnlySpan<byte> Of(byte[] json)
    {
        using var document = JsonDocument.Parse(json);
        var output = new ArrayBufferWriter<byte>(json.Length + 64);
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
                output.Write("{"u8);
                var properties = new (string Name, JsonElement Value)[value.GetPropertyCount()];
                int count = 0;
                foreach (var property in value.EnumerateObject())
                    properties[count++] = (property.Name, property.Value);
                properties.AsSpan().Sort((a, b) => string.CompareOrdinal(a.Name, b.Name));
                foreach (var (name, member) in properties)
                {
                    WriteString(Encoding.UTF8.GetBytes(name), output);
                    Write(member, output);
                }
                output.Write("}"u8);
                break;
            case JsonValueKind.Array:
                output.Write("["u8);
                foreach (var item in value.EnumerateArray())
                    Write(item, output);
                output.Write("]"u8);
                break;
            case JsonValueKind.String:
                var raw = JsonMarshal.GetRawUtf8Value(value)[1..^1];
                WriteString(raw.Contains((byte)'\\') ? Encoding.UTF8.GetBytes(value.GetString() ?? "") : raw, output);
                break;
            case JsonValueKind.Number:
                WriteNumber(JsonMarshal.GetRawUtf8Value(value), output);
                break;
            default:
                output.Write(
                    value.ValueKind == JsonValueKind.True ? "t"u8
                    : value.ValueKind == JsonValueKind.False ? "f"u8
                    : "z"u8
                );
                break;
        }
    }

    private static void WriteNumber(ReadOnlySpan<byte> text, ArrayBufferWriter<byte> output)
    {
        int power = 0;
        if (text.IndexOfAny("eE"u8) is >= 0 and var mark)
        {
            power = int.Parse(text[(mark + 1)..]);
            text = text[..mark];
        }
        if (text.IndexOf((byte)'.') is >= 0 and var point)
            power -= text.Length - point - 1;

        Span<byte> all = text.Length <= 64 ? stackalloc byte[64] : new byte[text.Length];
        int count = 0;
        foreach (byte letter in text)
        {
            if (letter is >= (byte)'0' and <= (byte)'9')
                all[count++] = letter;
        }
        var significant = all[..count].TrimStart((byte)'0');
        var digits = significant.TrimEnd((byte)'0');

        output.Write(text[0] == '-' && !digits.IsEmpty ? "n-"u8 : "n"u8);
        output.Write(digits);
        output.Write("e"u8);
        WriteInteger(digits.IsEmpty ? 0 : power + significant.Length - digits.Length, output);
        output.Write(";"u8);
    }

    private static void WriteInteger(int number, ArrayBufferWriter<byte> output)
    {
        number.TryFormat(output.GetSpan(12), out int length);
        output.Advance(length);
    }
}
