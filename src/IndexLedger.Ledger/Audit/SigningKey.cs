using System.Security.Cryptography;
using IndexLedger.Engine;

namespace IndexLedger.Ledger.Audit;

/// <param name="PublicKey">A SubjectPublicKeyInfo, in lower-case hex, as is <paramref name="Value"/>.</param>
public sealed record Signature(string PublicKey, string Value)
{
    /// <summary>Names the signer. Anyone can sign, so a signature means something only beside a fingerprint obtained some other way.</summary>
    public string Fingerprint() => Convert.ToHexStringLower(SHA256.HashData(Convert.FromHexString(PublicKey)))[..32];

    internal bool Covers(byte[] hash)
    {
        if (!$"{PublicKey}{Value}".All(char.IsAsciiHexDigitLower))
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

    public void MustBeBy(string? fingerprint, string what)
    {
        if (fingerprint is not null && !Fingerprint().Equals(fingerprint, StringComparison.OrdinalIgnoreCase))
            throw new RefusalException($"{what} is signed by {Fingerprint()}, not by {fingerprint}.");
    }
}

/// <summary>An ECDSA P-256 key in a file outside the database, so that whoever owns the database alone cannot sign.</summary>
/// <param name="path">A PEM file, made on first use.</param>
/// <param name="say">Is told when a key is made, since a mistyped path makes one too.</param>
public sealed class SigningKey(string path, Action<string>? say = null)
{
    internal Signature Sign(byte[] hash)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        if (!File.Exists(path))
            Create(key);
        try
        {
            key.ImportFromPem(File.ReadAllText(path));
            if (key.KeySize != 256)
                throw new CryptographicException("Its curve is not P-256.");
            return new(
                Convert.ToHexStringLower(key.ExportSubjectPublicKeyInfo()),
                Convert.ToHexStringLower(key.SignHash(hash))
            );
        }
        catch (Exception error) when (error is ArgumentException or CryptographicException)
        {
            throw new RefusalException($"{path} is not a private ECDSA P-256 key in PEM form. {error.Message}", error);
        }
    }

    private void Create(ECDsa key)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path)) ?? ".");
        string draft = $"{path}.{Guid.NewGuid():N}";
        FileStreamOptions options = new() { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        using (var file = new StreamWriter(draft, options))
            file.Write(key.ExportPkcs8PrivateKeyPem());
        try
        {
            File.Move(draft, path);
            say?.Invoke(
                $"There was no signing key at {Path.GetFullPath(path)}, so a new one was made, which no auditor knows yet. If you have a key already, check --signing-key and sign again."
            );
        }
        catch (IOException) when (File.Exists(path))
        {
            // Another command made one first, and both use that.
            File.Delete(draft);
        }
    }
}
