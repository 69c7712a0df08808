using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using IndexLedger.Engine;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Queries;

namespace IndexLedger.Ledger.Audit;

/// <summary>The head of the chain, signed, to be kept where the ledger's owner cannot change it.</summary>
public sealed record Checkpoint(long Position, string Hash, Instant RecordedAt, Signature Signature)
{
    /// <summary>Checks the chain first, since a signature vouches for all that lies before the head.</summary>
    public static async Task<Checkpoint> TakeAsync(Reading reading, SigningKey key)
    {
        reading.Actor.MustBeStaff("sign a checkpoint");
        var view = reading.View;
        if ((await new Verifier(view, new NoProgress()).CheckChainAsync([])).Fault is { } fault)
            throw new RefusalException($"Nothing was signed, because the chain is broken. {fault}");
        var head = (
            await view.ListAsync(new EventQuery([StreamRange.Everything], After: Math.Max(0, view.Position - 1)))
        ).LastOrDefault() ?? throw new RefusalException("The ledger is empty, so there is nothing to sign.");
        return new(
            head.Position,
            head.Hash,
            head.Stamp.RecordedAt,
            key.Sign(Signed(head.Position, head.Hash, head.Stamp.RecordedAt))
        );
    }

    public static Checkpoint Parse(string json, string name)
    {
        try
        {
            return
                JsonSerializer.Deserialize<Checkpoint>(json, LedgerJson.Options)
                    is { Hash: not null, Signature: not null } read
                && read.Signature.Covers(Signed(read.Position, read.Hash, read.RecordedAt))
                ? read
                : throw new RefusalException(
                    $"The signature of the checkpoint {name} does not match. It was changed after it was signed."
                );
        }
        catch (JsonException error)
        {
            throw new RefusalException($"{name} is not a checkpoint. 'indexledger audit checkpoint' makes one.", error);
        }
    }

    public string ToJson() => JsonSerializer.Serialize(this, LedgerJson.Options);

    private static byte[] Signed(long position, string hash, Instant at) =>
        SHA256.HashData(Encoding.UTF8.GetBytes($"indexledger checkpoint {position} {hash} {at.ToUnixTimeTicks()}"));
}
