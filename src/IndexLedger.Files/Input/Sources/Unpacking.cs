using System.IO.Compression;
using IndexLedger.Engine;

namespace IndexLedger.Files.Input;

/// <summary>Something that may hold a table: a text file, alone or in an archive, or a sheet.</summary>
/// <param name="Stem">Its own name without endings, which may hold a ticker or a date.</param>
/// <param name="Readings">The ways to open it, the likeliest first: text has one for each separator.</param>
/// <param name="MayHoldNoTable">Notes come in sheets and text files beside the data.</param>
internal sealed record Source(
    string Name,
    string Stem,
    Func<IEnumerable<Func<Rows>>> Readings,
    bool MayHoldNoTable = false
);

/// <summary>Finds the sources in one file. What a file is comes from its first bytes, never from its name.</summary>
internal sealed class Unpacking
{
    private readonly InputFile file;
    private readonly ReadOptions options;
    private readonly long mostBytes;
    private long declaredBytes;

    public Unpacking(InputFile file, ReadOptions options)
    {
        (this.file, this.options) = (file, options);
        using var stream = file.Open();
        if (stream.Length > InputLimits.MostFileBytes)
        {
            throw new TableException(
                $"it is larger than the limit of {InputLimits.MostFileBytes >> 30} GiB. Split it."
            );
        }

        mostBytes = Math.Clamp(
            stream.Length * InputLimits.MostPackingRatio,
            InputLimits.FreelyUnpackedBytes,
            InputLimits.MostUnpackedBytes
        );
    }

    /// <summary>The entries of archives that are not data by their endings.</summary>
    public List<string> PassedOver { get; } = [];

    private string TooLarge =>
        $"it unpacks to more than {mostBytes >> 20:N0} MiB. The limits are {InputLimits.MostPackingRatio} times the packed size, and {InputLimits.MostUnpackedBytes >> 30} GiB.";

    public static byte[] Start(Func<Stream> open, int length)
    {
        using var stream = open();
        var start = new byte[length];
        return start[..stream.ReadAtLeast(start, length, throwOnEndOfStream: false)];
    }

    /// <summary>Closes <paramref name="stream"/>.</summary>
    public static byte[] ReadWhole(Stream stream)
    {
        using var bounded = new BoundedStream(
            stream,
            InputLimits.MostBytesInMemory,
            $"it would have to be held in memory, where the limit is {InputLimits.MostBytesInMemory >> 30} GiB. Give it as a plain file."
        );
        using var bytes = new MemoryStream();
        bounded.CopyTo(bytes);
        return bytes.ToArray();
    }

    /// <summary>Each can be read only until the next is asked for.</summary>
    public IEnumerable<Source> Sources() => Within(file.Name, file.Open, depth: 0);

    private IEnumerable<Source> Within(string name, Func<Stream> open, int depth)
    {
        if (depth > InputLimits.MostNesting)
            throw new TableException($"archives may lie at most {InputLimits.MostNesting} deep.");
        return Start(open, 4) switch
        {
            [0x1F, 0x8B, ..] => Within(
                name,
                () => new BoundedStream(new GZipStream(open(), CompressionMode.Decompress), mostBytes, TooLarge),
                depth + 1
            ),
            [0x50, 0x4B, 3 or 5, 4 or 6] => InZip(name, Seekable(), depth),
            [0xD0, 0xCF, 0x11, 0xE0] => SheetRows.SourcesOf(name, Seekable(), options),
            _ =>
            [
                new(
                    name,
                    FileNames.Stem(name),
                    () => SeparatedRows.Readings(open, options),
                    MayHoldNoTable: depth > 0 && FileNames.IsOfNotes(name)
                ),
            ],
        };

        Func<Stream> Seekable() => depth == 0 ? open : InputFile.Of(name, ReadWhole(open())).Open;
    }

    private IEnumerable<Source> InZip(string name, Func<Stream> open, int depth)
    {
        using var stream = open();
        using var zip = new ZipArchive(stream);
        if (zip.Entries.Count > InputLimits.MostEntries)
            throw new TableException($"it has more than the limit of {InputLimits.MostEntries:N0} entries.");
        long size = zip.Entries.Sum(entry => Math.Clamp(entry.Length, 0, InputLimits.MostUnpackedBytes));
        if ((declaredBytes += size) > mostBytes)
            throw new TableException(TooLarge);
        if (zip.Entries.Any(entry => entry.IsEncrypted))
            throw new TableException("it is locked with a password. Unpack it first.");
        if (zip.GetEntry("mimetype") is not null && zip.GetEntry("content.xml") is not null)
            throw new TableException("OpenDocument files are not read. Save it as xlsx or CSV.");

        bool isWorkbook = zip.GetEntry("[Content_Types].xml") is not null;
        if (isWorkbook && size > InputLimits.MostBytesInMemory)
        {
            throw new TableException(
                $"a workbook may unpack to at most {InputLimits.MostBytesInMemory >> 30} GiB. Save it as CSV."
            );
        }

        foreach (var entry in isWorkbook ? zip.Entries : [])
        {
            using var content = Open(entry);
            content.CopyTo(Stream.Null);
        }
        foreach (var source in isWorkbook ? SheetRows.SourcesOf(name, open, options) : InEntries(name, zip, depth))
            yield return source;
    }

    private IEnumerable<Source> InEntries(string name, ZipArchive zip, int depth)
    {
        var isData = zip
            .Entries.Where(entry => entry.Name is not ([] or ['.', ..]))
            .OrderBy(entry => entry.FullName, StringComparer.Ordinal)
            .ToLookup(entry =>
                InputFile.LooksLikeData(entry.Name) || entry.Name.EndsWith(".txt", StringComparison.OrdinalIgnoreCase)
            );
        PassedOver.AddRange(isData[false].Select(NameOf));
        if (!isData[true].Any())
        {
            throw new TableException(
                $"the archive holds no data file{(PassedOver.Count > 0 ? $", only {Words.Some(PassedOver)}" : "")}."
            );
        }

        return isData[true].SelectMany(entry => Within($"{name}/{NameOf(entry)}", () => Open(entry), depth + 1));
    }

    private BoundedStream Open(ZipArchiveEntry entry) => new(entry.Open(), entry.Length, TooLarge, entry.Crc32);

    private static string NameOf(ZipArchiveEntry entry) => Cells.Printable(entry.FullName, 200);
}
