using System.Security.Cryptography;
using System.Text;
using IndexLedger.Engine;

namespace IndexLedger.Ledger.Audit;

/// <summary>The zip comment that ends a bundle: a signature of every byte before it.</summary>
internal static class BundleTrailer
{
    private const string Prefix = "indexledger-signature:";
    private const int PublicKeyLength = 182;
    private const int SignatureLength = 128;
    private const int BufferBytes = 64 * 1024;

    private static readonly int Length = Prefix.Length + PublicKeyLength + SignatureLength;

    /// <summary>Keeps the trailer's place until the file is signed.</summary>
    public static string Blank => new(' ', Length);

    /// <summary>Writes the trailer over <see cref="Blank"/>.</summary>
    public static async Task<Signature> SignAsync(FileStream file, SigningKey key)
    {
        var signature = key.Sign(HashUpToTrailer(file));
        await file.WriteAsync(Encoding.ASCII.GetBytes($"{Prefix}{signature.PublicKey}{signature.Value}"));
        return signature;
    }

    /// <summary>Refuses a file whose signature is missing or does not match.</summary>
    public static Signature Verify(FileStream file, string path)
    {
        byte[] hash = HashUpToTrailer(file);
        var bytes = new byte[Length];
        int bytesRead = file.ReadAtLeast(bytes, Length, throwOnEndOfStream: false);
        string trailer = Encoding.Latin1.GetString(bytes);
        if (bytesRead < Length || !trailer.StartsWith(Prefix, StringComparison.Ordinal))
            throw new RefusalException($"{path} is not a signed bundle, or was changed or cut short.");

        var signature = new Signature(
            PublicKey: trailer.Substring(Prefix.Length, PublicKeyLength),
            Value: trailer[^SignatureLength..]
        );
        if (!signature.Covers(hash))
        {
            throw new RefusalException(
                $"The signature of {path} does not match. The bundle was changed after it was signed."
            );
        }
        return signature;
    }

    /// <summary>Leaves the file at the start of its trailer.</summary>
    private static byte[] HashUpToTrailer(FileStream file)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        var buffer = new byte[BufferBytes];
        file.Position = 0;
        for (long remaining = file.Length - Length; remaining > 0; remaining -= buffer.Length)
        {
            var part = buffer.AsSpan(0, (int)Math.Min(remaining, buffer.Length));
            file.ReadExactly(part);
            hash.AppendData(part);
        }
        return hash.GetHashAndReset();
    }
}
