using IndexLedger.Files.Decoding;

namespace IndexLedger.Files;

/// <summary>Turns bytes into text by the rules that hold for input files and rulebooks.</summary>
public static class TextFiles
{
    /// <param name="name">The file's name, for a refusal.</param>
    public static string Decode(byte[] bytes, string name) => TextDecoder.Decode(bytes, name);
}
