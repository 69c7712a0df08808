using System.IO.Compression;
using System.Text;
using System.Text.Json;
using IndexLedger.Engine;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Storage;

namespace IndexLedger.Ledger.Audit;

/// <summary>
/// A signed zip file of a manifest, a report and the whole chain, one event a line. An event that is withheld has only
/// the hash of its payload.
/// </summary>
public sealed class Bundle(Manifest manifest, Signature signature, List<RecordedEvent> events)
{
    private const string ManifestEntry = "manifest.json";
    private const string EventsEntry = "events.jsonl";
    private const long Gigabyte = 1 << 30;
    private const int MostUnpackedGigabytes = 16;

    public Manifest Manifest => manifest;
    public Signature Signature => signature;
    internal IReadOnlyList<RecordedEvent> Events => events;

    /// <summary>Where the signed manifest says that the chain ends.</summary>
    internal Checkpoint Head => new(manifest.Position, manifest.Hash, manifest.ExportedAt, signature);

    public LedgerView View(CancellationToken cancellation) =>
        new(new MemorySource(events), manifest.Position, cancellation);

    /// <summary>Checks the signature before it reads anything else.</summary>
    public static Bundle Read(string path)
    {
        if (!File.Exists(path))
            throw new RefusalException($"There is no file {path}.");
        using var file = File.OpenRead(path);
        var signature = BundleTrailer.Verify(file, path);
        try
        {
            return ReadZip(file, path, signature);
        }
        catch (Exception error) when (IsMalformedContent(error))
        {
            throw new RefusalException(
                $"{path} is signed, but is not a bundle that can be read. {error.Message}",
                error
            );
        }
    }

    /// <summary>The file appears whole or not at all.</summary>
    /// <param name="documents">Files for people to read, by name.</param>
    internal static async Task<Signature> WriteAsync(
        string path,
        Manifest manifest,
        IAsyncEnumerable<BundleLine> lines,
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
                await WriteZipAsync(file, manifest, lines, documents);
                signature = await BundleTrailer.SignAsync(file, key);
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

    private static async Task WriteZipAsync(
        FileStream file,
        Manifest manifest,
        IAsyncEnumerable<BundleLine> lines,
        IReadOnlyDictionary<string, string> documents
    )
    {
        await using var zip = new ZipArchive(file, ZipArchiveMode.Create, leaveOpen: true);
        zip.Comment = BundleTrailer.Blank;
        await WriteEntryAsync(zip, ManifestEntry, JsonSerializer.Serialize(manifest, LedgerJson.Options));
        foreach (var (name, text) in documents)
            await WriteEntryAsync(zip, name, text);

        var entry = zip.CreateEntry(EventsEntry, CompressionLevel.Optimal);
        await using var output = new BufferedStream(await entry.OpenAsync());
        await foreach (var line in lines)
            line.WriteTo(output);
    }

    private static async Task WriteEntryAsync(ZipArchive zip, string name, string text)
    {
        await using var entry = await zip.CreateEntry(name).OpenAsync();
        await entry.WriteAsync(Encoding.UTF8.GetBytes(text));
    }

    private static Bundle ReadZip(FileStream file, string path, Signature signature)
    {
        using var zip = new ZipArchive(file, ZipArchiveMode.Read, leaveOpen: true);
        if (zip.Entries.Sum(entry => entry.Length) > MostUnpackedGigabytes * Gigabyte)
            throw new RefusalException($"{path} unpacks to more than the limit of {MostUnpackedGigabytes} GB.");

        using var manifestJson = JsonDocument.Parse(OpenEntry(zip, ManifestEntry));
        int format = manifestJson.RootElement.GetProperty("format").GetInt32();
        if (format > LedgerSchema.Format)
        {
            throw new RefusalException(
                $"{path} has format {format}, written by a newer IndexLedger; "
                    + $"this one reads up to format {LedgerSchema.Format}. Upgrade the program."
            );
        }

        using var lines = new StreamReader(OpenEntry(zip, EventsEntry));
        List<RecordedEvent> events = [];
        while (lines.ReadLine() is { } line)
            events.Add(BundleLine.Parse(line));

        var manifest = manifestJson.Deserialize<Manifest>(LedgerJson.Options)
            ?? throw new JsonException("The manifest is empty.");
        return new Bundle(manifest, signature, events);
    }

    private static Stream OpenEntry(ZipArchive zip, string name)
    {
        var entry = zip.GetEntry(name) ?? throw new InvalidDataException($"It lacks {name}.");
        return entry.Open();
    }

    private static bool IsMalformedContent(Exception error) =>
        error
            is InvalidDataException
                or JsonException
                or KeyNotFoundException
                or InvalidOperationException
                or FormatException;
}
