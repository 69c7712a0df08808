using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace IndexLedger.Files.Decoding;

/// <summary>
/// Decodes in one pass. Text of no known encoding is UTF-8, unless its first bytes beyond ASCII are not: then it is
/// Windows-1252.
/// </summary>
internal sealed class DecodingReader(Stream stream, Encoding? knownEncoding) : TextReader
{
    public const char ByteOrderMark = '\uFEFF';

    private const int BufferSize = 1 << 15;
    private const int MostBytesInACharacter = 4;
    private const byte FirstBeyondAscii = 0x80;
    private const byte NoBreakSpace = 0xA0;

    /// <summary>
    /// Western words have accents here and there. Other scripts, read as Windows-1252, have nothing else.
    /// </summary>
    private const int MostAccentsInARow = 3;

    private readonly byte[] bytes = new byte[BufferSize];
    private readonly char[] chars = new char[BufferSize + MostBytesInACharacter];

    /// <summary>Null while the text is read as UTF-8.</summary>
    private Decoder? decoder = knownEncoding == Encodings.Utf8 ? null : knownEncoding?.GetDecoder();

    private Memory<char> unread;

    /// <summary>The bytes of a UTF-8 character that the end of the last block cut off.</summary>
    private int carriedBytes;

    private bool hasStarted;
    private bool hasEnded;
    private bool isSurelyUtf8 = knownEncoding == Encodings.Utf8;
    private bool isAssumedWindows1252;

    /// <summary>What a refusal advises.</summary>
    public string Remedy { get; init; } =
        "Save it as UTF-8, or name its code page with --encoding, such as shift_jis or windows-1251.";

    public string EncodingName
    {
        get
        {
            if (isAssumedWindows1252)
                return "Windows-1252";
            return knownEncoding?.WebName.ToUpperInvariant() ?? "UTF-8";
        }
    }

    public override int Peek() => TryFill() ? unread.Span[0] : -1;

    public override int Read()
    {
        Span<char> one = stackalloc char[1];
        return Read(one) == 1 ? one[0] : -1;
    }

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        int copied = 0;
        while (copied < buffer.Length && TryFill())
        {
            int length = Math.Min(buffer.Length - copied, unread.Length);
            unread.Span[..length].CopyTo(buffer[copied..]);
            unread = unread[length..];
            copied += length;
        }
        return copied;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
            stream.Dispose();
        base.Dispose(disposing);
    }

    /// <returns>False at the end of the text.</returns>
    private bool TryFill()
    {
        while (unread.IsEmpty && !hasEnded)
            DecodeNextBlock();
        return !unread.IsEmpty;
    }

    private void DecodeNextBlock()
    {
        var freeSpace = bytes.AsSpan(carriedBytes);
        int newBytes = stream.ReadAtLeast(freeSpace, freeSpace.Length, throwOnEndOfStream: false);
        var block = bytes.AsSpan(0, carriedBytes + newBytes);
        hasEnded = block.Length < BufferSize;

        int charCount = decoder is null ? DecodeAsUtf8(block) : DecodeWith(decoder, block);
        unread = chars.AsMemory(0, charCount);
        if (!hasStarted && unread.Span.StartsWith(ByteOrderMark))
            unread = unread[1..];
        hasStarted = true;
    }

    private int DecodeAsUtf8(ReadOnlySpan<byte> block)
    {
        var status = Utf8.ToUtf16(
            block,
            chars,
            out int bytesRead,
            out int charsWritten,
            replaceInvalidSequences: false,
            isFinalBlock: hasEnded
        );
        bool hasMultibyteCharacter = bytesRead != charsWritten;
        if (hasMultibyteCharacter)
            isSurelyUtf8 = true;
        if (status == OperationStatus.InvalidData)
            return SwitchToWindows1252(block);

        var cutOff = block[bytesRead..];
        cutOff.CopyTo(bytes);
        carriedBytes = cutOff.Length;
        return charsWritten;
    }

    private int SwitchToWindows1252(ReadOnlySpan<byte> block)
    {
        if (isSurelyUtf8)
            throw MixedEncodings();
        isAssumedWindows1252 = true;
        carriedBytes = 0;
        decoder = Encodings.Windows1252.GetDecoder();
        return DecodeWith(decoder, block);
    }

    private int DecodeWith(Decoder blockDecoder, ReadOnlySpan<byte> block)
    {
        if (isAssumedWindows1252)
            RequireWesternText(block);
        try
        {
            return blockDecoder.GetChars(block, chars, flush: hasEnded);
        }
        catch (DecoderFallbackException)
        {
            throw new DecodingException($"it is not valid {EncodingName} text. Save it as UTF-8.");
        }
    }

    private void RequireWesternText(ReadOnlySpan<byte> block)
    {
        int accentsInARow = 0;
        for (int index = 0; index < block.Length; index++)
        {
            if (StartsWithCommonUtf8(block[index..]))
                throw MixedEncodings();
            bool isAccent = block[index] >= FirstBeyondAscii && block[index] != NoBreakSpace;
            accentsInARow = isAccent ? accentsInARow + 1 : 0;
            if (accentsInARow > MostAccentsInARow)
                throw new DecodingException($"it is neither Unicode nor Windows-1252. {Remedy}");
        }
    }

    private static bool StartsWithCommonUtf8(ReadOnlySpan<byte> text)
    {
        bool isAccentedLetter = text is [0xC3, >= 0x80 and < 0xC0, ..];
        bool isPunctuationOrCurrencySign = text is [0xE2, 0x80 or 0x82, >= 0x80 and < 0xC0, ..];
        return isAccentedLetter || isPunctuationOrCurrencySign;
    }

    private DecodingException MixedEncodings() => new($"it is UTF-8 in part only. {Remedy}");
}
