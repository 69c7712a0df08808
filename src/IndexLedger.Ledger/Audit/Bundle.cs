using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using IndexLedger.Engine;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Storage;

namespace IndexLedger.Ledger.Audit;

/// <param name="Position">That of its last event, as is <paramref name="Hash"/>.</param>
public sealed record Manifest(
    int Format,
    Scope Scope,
    long Position,
    string Hash,
    Instant ExportedAt,
    string ExportedBy
);

/// <summary>
/// A zip file of a manifest, a report and the whole chain, one event a line; an event that is withheld has only the hash of its payload.
/// The zip's comment, which ends the file, is a signature of every byte before it.
/// </summary>
public sealed class Bundle(Manifest manifest, Signature signature, List<RecordedEvent> events)
{
    private const string Mark = "indexledger-signature:";
    private const int KeyLength = 182;
    private const int SignatureLength = 128;
    private const long MostUnpackedBytes = 16L << 30;

    private static readonly int TrailerLength = Mark.Length + KeyLength + SignatureLength;

    public Manifest Manifest => manifest;
    public Signature Signature => signature;
    internal IReadOnlyList<RecordedEvent> Events => events;

    public LedgerView View(CancellationToken cancellation) =>
        new(new MemorySource(events), manifest.Position, cancellation);

    /// <summary>The file appears whole or not at all.</summary>
    /// <param name="documents">Files for people to read, by name.</param>
    internal static async Task<Signature> WriteAsync(
        string path,
        Manifest manifest,
        IAsyncEnumerable<(RecordedEvent Event, bool Withheld)> events,
        IReadOnlyDictionary<string, string> documents,
        SigningKey key
    )
    {
        string draft = $"{path}.{Guid.NewGuid():N}.part";
        try
        {
            Signature signature;
            await using (var file = new FileStream(draft, FileMode.CreateNew, FileAccess.ReadWrite))
            {
                await using (
                    var zip = new ZipArchive(file, ZipArchiveMode.Create, leaveOpen: true)
                    {
                        Comment = new(' ', TrailerLength),
                    }
                )
                {
                    foreach (
                        var (name, text) in documents.Prepend(
                            new("manifest.json", JsonSerializer.Serialize(manifest, LedgerJson.Options))
                        )
                    )
                    {
                        await using var entry = await zip.CreateEntry(name).OpenAsync();
                        await entry.WriteAsync(Encoding.UTF8.GetBytes(text));
                    }
                    await using var lines = new BufferedStream(
                        await zip.CreateEntry("events.jsonl", CompressionLevel.Optimal).OpenAsync()
                    );
                    await foreach (var (recorded, withheld) in events)
                        WriteLine(lines, recorded, withheld);
                }
                signature = key.Sign(HashBeforeTrailer(file));
                await file.WriteAsync(Encoding.ASCII.GetBytes($"{Mark}{signature.PublicKey}{signature.Value}"));
                file.Flush(flushToDisk: true);
            }
            File.Move(draft, path, overwrite: true);
            return signature;
        }
        finally
        {
            if (File.Exists(draft))
                File.Delete(draft);
        }
    }

    /// <summary>Checks the signature before it reads anything else.</summary>
    public static Bundle Read(string path)
    {
        using var file = File.Exists(path)
            ? File.OpenRead(path)
            : throw new RefusalException($"There is no file {path}.");
        byte[] hash = HashBeforeTrailer(file),
            bytes = new byte[TrailerLength];
        string trailer = Encoding.Latin1.GetString(
            bytes,
            0,
            file.ReadAtLeast(bytes, TrailerLength, throwOnEndOfStream: false)
        );
        if (trailer.Length < TrailerLength || !trailer.StartsWith(Mark, StringComparison.Ordinal))
            throw new RefusalException($"{path} is not a signed bundle, or was changed or cut short.");
        var signature = new Signature(trailer.Substring(Mark.Length, KeyLength), trailer[^SignatureLength..]);
        if (!signature.Covers(hash))
        {
            throw new RefusalException(
                $"The signature of {path} does not match. The bundle was changed after it was signed."
            );
        }

        try
        {
            using var zip = new ZipArchive(file, ZipArchiveMode.Read, leaveOpen: true);
            if (zip.Entries.Sum(entry => entry.Length) > MostUnpackedBytes)
                throw new RefusalException($"{path} unpacks to more than the limit of {MostUnpackedBytes >> 30} GB.");
            using var header = JsonDocument.Parse(Open("manifest.json"));
            if (header.RootElement.GetProperty("format").GetInt32() is > LedgerSchema.Format and var format)
            {
                throw new RefusalException(
                    $"{path} has format {format}, written by a newer IndexLedger; this one reads up to format {LedgerSchema.Format}. Upgrade the program."
                );
            }

            using var lines = new StreamReader(Open("events.jsonl"));
            List<RecordedEvent> events = [];
            while (lines.ReadLine() is { } line)
                events.Add(ReadLine(line));
            return new(
                header.Deserialize<Manifest>(LedgerJson.Options) ?? throw new JsonException("The manifest is empty."),
                signature,
                events
            );

            Stream Open(string name) =>
                zip.GetEntry(name)?.Open() ?? throw new InvalidDataException($"It lacks {name}.");
        }
        catch (Exception error)
            when (error
                    is InvalidDataException
                        or JsonException
                        or KeyNotFoundException
                        or InvalidOperationException
                        or FormatException
            )
        {
            throw new RefusalException(
                $"{path} is signed, but is not a bundle that can be read. {error.Message}",
                error
            );
        }
    }

    private static void WriteLine(Stream lines, RecordedEvent recorded, bool withheld)
    {
        using (var json = new Utf8JsonWriter(lines))
        {
            json.WriteStartObject();
            json.WritePropertyName("stamp");
            JsonSerializer.Serialize(json, recorded.Stamp, LedgerJson.Options);
            json.WriteString("hash", recorded.Hash);
            if (withheld)
            {
                json.WriteString("digest", Convert.ToHexStringLower(recorded.Digest()));
            }
            else if (recorded.Stamp.Type == EventTypes.Prices)
            {
                json.WriteBase64String("bytes", recorded.Payload);
            }
            else
            {
                json.WritePropertyName("data");
                json.WriteRawValue(recorded.Payload, skipInputValidation: true);
            }
            json.WriteEndObject();
        }
        lines.WriteByte((byte)'\n');
    }

    private static RecordedEvent ReadLine(string line)
    {
        using var document = JsonDocument.Parse(line);
        var root = document.RootElement;
        var stamp = root.GetProperty("stamp").Deserialize<Stamp>(LedgerJson.Options)
            is { Stream: not null, Type: not null, Actor: not null } whole
            ? whole
            : throw new JsonException("An event has no stamp.");
        string hash = root.GetProperty("hash").GetString() ?? "";
        return root.TryGetProperty("digest", out var digest)
            ? new(stamp, hash, []) { WithheldDigest = Convert.FromHexString(digest.GetString() ?? "") }
            : new(
                stamp,
                hash,
                stamp.Type == EventTypes.Prices
                    ? root.GetProperty("bytes").GetBytesFromBase64()
                    : Encoding.UTF8.GetBytes(root.GetProperty("data").GetRawText())
            );
    }

    /// <summary>Leaves the file at the start of its trailer.</summary>
    private static byte[] HashBeforeTrailer(FileStream file)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        var buffer = new byte[1 << 16];
        file.Position = 0;
        for (long left = file.Length - TrailerLength; left > 0; left -= buffer.Length)
        {
            var part = buffer.AsSpan(0, (int)Math.Min(left, buffer.Length));
            file.ReadExactly(part);
            hash.AppendData(part);
        }
        return hash.GetHashAndReset();
    }
}
