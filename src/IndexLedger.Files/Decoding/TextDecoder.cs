using IndexLedger.Engine;

namespace IndexLedger.Files.Decoding;

/// <summary>Decodes a small file whole.</summary>
internal static class TextDecoder
{
    /// <param name="name">The file's name, for a refusal.</param>
    public static string Decode(byte[] bytes, string name)
    {
        try
        {
            using var reader = new DecodingReader(new MemoryStream(bytes), Encodings.Detect(bytes))
            {
                Remedy = "Save it as UTF-8.",
            };
            return reader.ReadToEnd();
        }
        catch (DecodingException error)
        {
            throw new RefusalException($"{name}: {error.Message}");
        }
    }

    public static string ReadFile(string path, int mostBytes)
    {
        try
        {
            using var stream = File.OpenRead(path);
            var bytes = new byte[mostBytes + 1];
            int length = stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
            if (length > mostBytes)
                throw new RefusalException($"{path} is larger than the limit of {mostBytes:N0} bytes.");
            return Decode(bytes[..length], path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new RefusalException($"{path} cannot be read: {error.Message}", error);
        }
    }
}
