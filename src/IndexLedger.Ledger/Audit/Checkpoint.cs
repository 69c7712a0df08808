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
        var (_, fault) = await new Verifier(view, new NoProgress()).CheckChainAsync(checkpoints: []);
        if (fault is not null)
            throw new RefusalException($"Nothing was signed, because the chain is broken. {fault}");

        var lastEvent = new EventQuery([StreamRange.Everything], After: Math.Max(0, view.Position - 1));
        var found = await view.ListAsync(lastEvent);
        if (found.Count == 0)
            throw new RefusalException("The ledger is empty, so there is nothing to sign.");

        var head = found[^1];
        var signature = key.Sign(DigestOf(head.Position, head.Hash, head.Stamp.RecordedAt));
        return new Checkpoint(head.Position, head.Hash, head.Stamp.RecordedAt, signature);
    }

    public static Checkpoint Parse(string json, string name)
    {
        Checkpoint? checkpoint;
        try
        {
            checkpoint = JsonSerializer.Deserialize<Checkpoint>(json, LedgerJson.Options);
        }
        catch (JsonException error)
        {
            throw new RefusalException($"{name} is not a checkpoint. 'indexledger audit checkpoint' makes one.", error);
        }

        if (checkpoint is null || !checkpoint.IsValidlySigned())
        {
            throw new RefusalException(
                $"The signature of the checkpoint {name} does not match. It was changed after it was signed."
            );
        }
        return checkpoint;
    }

    public string ToJson() => JsonSerializer.Serialize(this, LedgerJson.Options);

    private static byte[] DigestOf(long position, string hash, Instant recordedAt)
    {
        string statement = $"indexledger checkpoint {position} {hash} {recordedAt.ToUnixTimeTicks()}";
        return SHA256.HashData(Encoding.UTF8.GetBytes(statement));
    }

    // A file can lack any member, whatever the types say.
    private bool IsValidlySigned() =>
        Hash is not null && Signature is not null && Signature.Covers(DigestOf(Position, Hash, RecordedAt));
}
