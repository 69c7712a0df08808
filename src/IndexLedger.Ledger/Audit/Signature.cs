using System.Security.Cryptography;
using IndexLedger.Engine;

namespace IndexLedger.Ledger.Audit;

/// <param name="PublicKey">A SubjectPublicKeyInfo, in lower-case hex, as is <paramref name="Value"/>.</param>
public sealed record Signature(string PublicKey, string Value)
{
    private const int FingerprintLength = 32;

    /// <summary>
    /// Names the signer. Anyone can sign, so a signature means something only beside a fingerprint obtained some other
    /// way.
    /// </summary>
    public string Fingerprint()
    {
        byte[] keyHash = SHA256.HashData(Convert.FromHexString(PublicKey));
        return Convert.ToHexStringLower(keyHash)[..FingerprintLength];
    }

    /// <param name="fingerprint">Null accepts any signer.</param>
    /// <param name="what">What was signed, for the refusal.</param>
    public void MustBeBy(string? fingerprint, string what)
    {
        if (fingerprint is not null && !Fingerprint().Equals(fingerprint, StringComparison.OrdinalIgnoreCase))
            throw new RefusalException($"{what} is signed by {Fingerprint()}, not by {fingerprint}.");
    }

    internal bool Covers(byte[] hash)
    {
        bool isLowerCaseHex = $"{PublicKey}{Value}".All(char.IsAsciiHexDigitLower);
        if (!isLowerCaseHex)
            return false;
        try
        {
            using var key = ECDsa.Create();
            key.ImportSubjectPublicKeyInfo(Convert.FromHexString(PublicKey), out _);
            return key.VerifyHash(hash, Convert.FromHexString(Value));
        }
        catch (Exception error)
            when (error is CryptographicException or FormatException or PlatformNotSupportedException)
        {
            return false;
        }
    }
}
