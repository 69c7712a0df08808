using System.Security.Cryptography;
using IndexLedger.Engine;

namespace IndexLedger.Ledger.Audit;

/// <summary>
/// An ECDSA P-256 key in a file outside the database, so that whoever owns the database alone cannot sign.
/// </summary>
/// <param name="path">A PEM file, made on first use.</param>
/// <param name="say">Is told when a key is made, since a mistyped path makes one too.</param>
public sealed class SigningKey(string path, Action<string>? say = null)
{
    private const int KeyBits = 256;

    private readonly Action<string>? notify = say;

    internal Signature Sign(byte[] hash)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        if (!File.Exists(path))
            SaveNewKey(key);
        try
        {
            key.ImportFromPem(File.ReadAllText(path));
            if (key.KeySize != KeyBits)
                throw new CryptographicException("Its curve is not P-256.");
            return new Signature(
                PublicKey: Convert.ToHexStringLower(key.ExportSubjectPublicKeyInfo()),
                Value: Convert.ToHexStringLower(key.SignHash(hash))
            );
        }
        catch (Exception error) when (error is ArgumentException or CryptographicException)
        {
            throw new RefusalException($"{path} is not a private ECDSA P-256 key in PEM form. {error.Message}", error);
        }
    }

    private static void WriteForOwnerOnly(string file, string text)
    {
        FileStreamOptions options = new() { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        using var writer = new StreamWriter(file, options);
        writer.Write(text);
    }

    private void SaveNewKey(ECDsa key)
    {
        string fullPath = Path.GetFullPath(path);
        Directory.CreateDirectory(Path.GetDirectoryName(fullPath) ?? ".");
        string draft = $"{path}.{Guid.NewGuid():N}";
        WriteForOwnerOnly(draft, key.ExportPkcs8PrivateKeyPem());
        try
        {
            File.Move(draft, path);
            notify?.Invoke(
                $"There was no signing key at {fullPath}, so a new one was made, which no auditor knows yet. "
                    + "If you have a key already, check --signing-key and sign again."
            );
        }
        catch (IOException) when (File.Exists(path))
        {
            // Another command made one first, and both use that.
            File.Delete(draft);
        }
    }
}
