using System.Buffers;
using System.Security.Cryptography;
using System.Text;

namespace IndexLedger.Ledger.Events;

/// <summary>Each event's hash covers the hash before it, its stamp and its payload.</summary>
public static class HashChain
{
    /// <summary>What the first event follows.</summary>
    public const string Start = "";

    public static byte[] Digest(string type, byte[] payload) =>
        SHA256.HashData(EventTypes.Bulky.Contains(type) ? payload : CanonicalJson.Of(payload));

    public static string Next(string previous, Stamp stamp, byte[] digest)
    {
        ReadOnlySpan<string> parts =
        [
            previous,
            $"{stamp.Position}",
            $"{stamp.Commit}",
            $"{stamp.RecordedAt.ToUnixTimeTicks()}",
            stamp.Stream,
            stamp.Type,
            stamp.Actor,
            $"{stamp.Basis?.Facts}",
            $"{stamp.Basis?.Rulebook}",
            $"{stamp.Basis?.Engine}",
            $"{stamp.Basis?.Case}",
            Convert.ToHexStringLower(digest),
        ];
        var content = new ArrayBufferWriter<byte>(initialCapacity: 512);
        foreach (string part in parts)
            CanonicalJson.WriteString(Encoding.UTF8.GetBytes(part), content);
        return Convert.ToHexStringLower(SHA256.HashData(content.WrittenSpan));
    }
}
