using System.Text;
using IndexLedger.Engine;
using IndexLedger.Files.Input;

namespace IndexLedger.Files;

/// <summary>The one place that decides how bytes become text.</summary>
public static class TextFiles
{
    internal static readonly Encoding StrictUtf8 = new UTF8Encoding(true, throwOnInvalidBytes: true);

    /// <summary>What text that is not valid UTF-8 is taken to be.</summary>
    internal static readonly Encoding Windows1252 = CodePagesEncodingProvider.Instance.GetEncoding(1252)
        ?? Encoding.Latin1;

    /// <summary>By a byte-order mark, or by the zero bytes of UTF-16; null where there is neither.</summary>
    internal static Encoding? Marked(ReadOnlySpan<byte> start) =>
        start switch
        {
            [0xFF, 0xFE, 0, 0, ..] => new UTF32Encoding(false, true, true),
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => new UnicodeEncoding(false, true, true),
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => new UnicodeEncoding(true, true, true),
            [0xEF, 0xBB, 0xBF, ..] => StrictUtf8,
            _ => null,
        };

    /// <summary>Null where there is none of that name. It refuses bytes that it cannot decode.</summary>
    internal static Encoding? Named(string name) =>
        CodePagesEncodingProvider.Instance.GetEncoding(
            name,
            EncoderFallback.ExceptionFallback,
            DecoderFallback.ExceptionFallback
        )
        ?? (
            name.ToLowerInvariant() switch
            {
                "utf-8" or "utf8" => StrictUtf8,
                "latin1" or "latin-1" or "iso-8859-1" or "cp1252" => Windows1252,
                _ => null,
            }
        );

    public static string Decode(byte[] bytes, string name)
    {
        try
        {
            using var text = new DecodingReader(new MemoryStream(bytes), Marked(bytes))
            {
                Remedy = "Save it as UTF-8.",
            };
            return text.ReadToEnd();
        }
        catch (TableException error)
        {
            throw new RefusalException($"{name}: {error.Message}");
        }
    }

    internal static string ReadAll(string path, int mostBytes)
    {
        try
        {
            using var stream = File.OpenRead(path);
            var bytes = new byte[mostBytes + 1];
            int length = stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
            return length <= mostBytes
                ? Decode(bytes[..length], path)
                : throw new RefusalException($"{path} is larger than the limit of {mostBytes:N0} bytes.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new RefusalException($"{path} cannot be read: {error.Message}", error);
        }
    }
}
