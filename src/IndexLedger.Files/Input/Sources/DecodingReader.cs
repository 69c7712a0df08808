using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace IndexLedger.Files.Input;

/// <summary>Decodes in one pass. Text of no known encoding is UTF-8, unless its first bytes beyond ASCII are not: then it is Windows-1252.</summary>
internal sealed class DecodingReader(Stream stream, Encoding? known) : TextReader
{
    private const int BufferSize = 1 << 15;

    /// <summary>Western words have accents here and there. Other scripts, read as Windows-1252, have nothing else.</summary>
    private const int MostAccentsInARow = 3;

    private readonly byte[] bytes = new byte[BufferSize];
    private readonly char[] chars = new char[BufferSize + 4];
    private Decoder? decoder = known == TextFiles.StrictUtf8 ? null : known?.GetDecoder();
    private Memory<char> ready;
    private int heldBytes;
    private bool isStarted,
        isEnded,
        isUtf8 = known == TextFiles.StrictUtf8,
        isWestern;

    public string Remedy { get; init; } =
        "Save it as UTF-8, or name its code page with --encoding, such as shift_jis or windows-1251.";

    public string EncodingName => isWestern ? "Windows-1252" : known?.WebName.ToUpperInvariant() ?? "UTF-8";

    public override int Peek() => Fill() ? ready.Span[0] : -1;

    public override int Read()
    {
        Span<char> one = stackalloc char[1];
        return Read(one) == 1 ? one[0] : -1;
    }

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        int count = 0;
        while (count < buffer.Length && Fill())
        {
            int part = Math.Min(buffer.Length - count, ready.Length);
            ready.Span[..part].CopyTo(buffer[count..]);
            ready = ready[part..];
            count += part;
        }
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
            stream.Dispose();
        base.Dispose(disposing);
    }

    private TableException Mixed() => new($"it is UTF-8 in part only. {Remedy}");

    private bool Fill()
    {
        while (ready.IsEmpty && !isEnded)
        {
            int length =
                heldBytes
                + stream.ReadAtLeast(bytes.AsSpan(heldBytes), BufferSize - heldBytes, throwOnEndOfStream: false);
            isEnded = length < BufferSize;
            ready = chars.AsMemory(0, decoder is null ? DecodeUtf8(length) : Decode(decoder, length));
            if (!isStarted && ready.Span is ['\uFEFF', ..])
                ready = ready[1..];
            isStarted = true;
        }
        return !ready.IsEmpty;
    }

    private int DecodeUtf8(int length)
    {
        var status = Utf8.ToUtf16(
            bytes.AsSpan(0, length),
            chars,
            out int read,
            out int written,
            replaceInvalidSequences: false,
            isFinalBlock: isEnded
        );
        isUtf8 |= read != written;
        if (status == OperationStatus.InvalidData)
        {
            if (isUtf8)
                throw Mixed();
            (isWestern, heldBytes) = (true, 0);
            return Decode(decoder = TextFiles.Windows1252.GetDecoder(), length);
        }
        heldBytes = length - read;
        bytes.AsSpan(read, heldBytes).CopyTo(bytes);
        return written;
    }

    private int Decode(Decoder with, int length)
    {
        for (int at = 0, run = 0; isWestern && at < length; at++)
        {
            if (
                bytes.AsSpan(at, length - at)
                is [0xC3, >= 0x80 and < 0xC0, ..]
                    or [0xE2, 0x80 or 0x82, >= 0x80 and < 0xC0, ..]
            )
            {
                throw Mixed();
            }

            run = bytes[at] is >= 0x80 and not 0xA0 ? run + 1 : 0;
            if (run > MostAccentsInARow)
                throw new TableException($"it is neither Unicode nor Windows-1252. {Remedy}");
        }
        try
        {
            return with.GetChars(bytes.AsSpan(0, length), chars, flush: isEnded);
        }
        catch (DecoderFallbackException)
        {
            throw new TableException($"it is not valid {EncodingName} text. Save it as UTF-8.");
        }
    }
}
