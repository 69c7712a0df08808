using System.Text;

namespace IndexLedger.Files.Decoding;

/// <summary>The encodings of text files.</summary>
internal static class Encodings
{
    public static readonly Encoding Utf8 = new UTF8Encoding(
        encoderShouldEmitUTF8Identifier: true,
        throwOnInvalidBytes: true
    );

    /// <summary>What text that is not valid UTF-8 is taken to be.</summary>
    public static readonly Encoding Windows1252 = CodePagesEncodingProvider.Instance.GetEncoding(codepage: 1252)
        ?? Encoding.Latin1;

    /// <summary>By a byte-order mark, or by the zero bytes of UTF-16; null where there is neither.</summary>
    public static Encoding? Detect(ReadOnlySpan<byte> firstBytes) =>
        firstBytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Utf32(),
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Utf16(bigEndian: false),
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Utf16(bigEndian: true),
            [0xEF, 0xBB, 0xBF, ..] => Utf8,
            _ => null,
        };

    /// <summary>Null where there is none of that name. It refuses bytes that it cannot decode.</summary>
    public static Encoding? Find(string name)
    {
        var codePage = CodePagesEncodingProvider.Instance.GetEncoding(
            name,
            EncoderFallback.ExceptionFallback,
            DecoderFallback.ExceptionFallback
        );
        if (codePage is not null)
            return codePage;
        return name.ToLowerInvariant() switch
        {
            "utf-8" or "utf8" => Utf8,
            "latin1" or "latin-1" or "iso-8859-1" or "cp1252" => Windows1252,
            _ => null,
        };
    }

    private static UnicodeEncoding Utf16(bool bigEndian) =>
        new(bigEndian, byteOrderMark: true, throwOnInvalidBytes: true);

    private static UTF32Encoding Utf32() => new(bigEndian: false, byteOrderMark: true, throwOnInvalidCharacters: true);
}
