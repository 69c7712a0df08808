/// <summary>The file: its signature, its manifest and its chain.</summary>
internal static class Bundle
{
    private const int CommentLength = 332;

    // The label, and how the DER of every P-256 public key begins.
    private const string CommentStart = "indexledger-signature:3059301306072a8648ce3d020106082a8648ce3d030107034200";

    /// <summary>Gives the signer's fingerprint.</summary>
    public static string CheckSignature(FileStream file)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        using var reader = new BinaryReader(file, Encoding.ASCII, leaveOpen: true);
        for (long left = file.Length - CommentLength; left > 0; left -= 1 << 16)
        {
            byte[] block = reader.ReadBytes((int)Math.Min(left, 1 << 16));
            hash.AppendData(block);
        }

        string comment = new(reader.ReadChars(CommentLength));
        Require(comment.StartsWith(CommentStart, StringComparison.Ordinal), "it is no bundle, or is cut short");
        byte[] publicKey = Convert.FromHexString(comment[22..^128]);
        byte[] signature = Convert.FromHexString(comment[^128..]);
        using var key = ECDsa.Create();
        key.ImportSubjectPublicKeyInfo(publicKey, out _);
        Require(key.VerifyHash(hash.GetCurrentHash(), signature), "the signature does not match the file");
        return Hashes.Sha256(publicKey)[..32];
    }

    public static void CheckContents(FileStream file)
    {
        using var zip = new ZipArchive(file);
        var manifest = string.Concat(Lines(zip, "manifest.json")).Parse<Manifest>();
        Require(manifest.Format is 1 or 2, "its format is neither 1 nor 2");
        var ledger = new Ledger(manifest.Scope);
        Event? last = null;
        foreach (string line in Lines(zip, "events.jsonl"))
        {
            Place = $"position {(last?.Stamp.Position ?? 0) + 1}";
            var next = line.Parse<Event>();
            Place = next.Where();
            CheckLink(last, next);
            ledger.Add(next);
            last = next;
        }

        Place = "the manifest";
        bool isHead = last is { EndsTransaction: true } && last.Stamp.Position == manifest.Position;
        Require(isHead && last!.Hash == manifest.Hash, "the chain does not end where the manifest says");
        // Or a scope that names nothing would excuse withholding everything.
        Require(ledger.HasDayInScope, "no published day is in its scope");
        Console.WriteLine($"Holds {manifest.Scope}, at position {manifest.Position} with the hash {manifest.Hash}");
    }

    private static void CheckLink(Event? previous, Event e)
    {
        var (position, commit) = (e.Stamp.Position, e.Stamp.Commit);
        Require(position == (previous?.Stamp.Position ?? 0) + 1, "the chain has a gap before this event");
        bool commitFits = previous is { EndsTransaction: false } ? commit == previous.Stamp.Commit : commit >= position;
        Require(commitFits, "its commit does not fit its transaction");
        bool[] payloads = [e.Data.ValueKind != JsonValueKind.Undefined, e.Bytes is not null, e.IsWithheld];
        Require(payloads.Count(isThere => isThere) == 1, "it must have just one of data, bytes and digest");
        Require(e.Hash == Hashes.Of(e, previous?.Hash), "the chain is broken, as the hash does not match");
        Count("Checked events");
    }

    private static IEnumerable<string> Lines(ZipArchive zip, string name)
    {
        Require(zip.Entries.Count(entry => entry.FullName == name) == 1, $"it must hold {name} exactly once");
        using var reader = new StreamReader(zip.GetEntry(name)!.Open(), new UTF8Encoding(false, true));
        while (reader.ReadLine() is { } line)
            yield return line;
    }

    private sealed record Manifest(int Format, long Position, string Hash, Scope Scope);
}
