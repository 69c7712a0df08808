namespace IndexLedger.Files.Decoding;

/// <summary>The bytes are not text in any one encoding that can be assumed.</summary>
internal sealed class DecodingException(string cause) : Exception(cause);
