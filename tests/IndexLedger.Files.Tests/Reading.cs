using System.IO.Compression;
using System.Text;
using IndexLedger.Engine.Facts;
using IndexLedger.Files.Input;

namespace IndexLedger.Files.Tests;

/// <summary>Makes files in memory, and reads them.</summary>
internal static class Reading
{
    /// <param name="text">Such as "id=A closes=traded".</param>
    public static ReadOptions Options(string text) => ReadOptions.ParseLines(text.Replace(' ', '\n'), "options");

    public static InputRead Read(string text, string options = "", string name = "file.csv") =>
        Read(Encoding.UTF8.GetBytes(text), options, name);

    public static InputRead Read(byte[] bytes, string options = "", string name = "file.csv") =>
        InputReader.Read([InputFile.Of(name, bytes)], Options(options));

    public static List<T> Facts<T>(this InputRead input)
        where T : Fact => [.. input.Facts.All().OfType<T>()];

    public static string Notes(this InputRead input) => string.Join("; ", input.Files.SelectMany(file => file.Notes));

    public static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
            gzip.Write(bytes);
        return packed.ToArray();
    }

    public static byte[] Zip(params IEnumerable<(string Name, string Text)> entries) =>
        Zip(CompressionLevel.Optimal, entries.Select(entry => (entry.Name, Encoding.UTF8.GetBytes(entry.Text))));

    public static byte[] Zip(CompressionLevel level, params IEnumerable<(string Name, byte[] Bytes)> entries)
    {
        using var packed = new MemoryStream();
        using (var zip = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            foreach (var (name, bytes) in entries)
            {
                var entry = zip.CreateEntry(name, level);
                // A fixed time gives the same bytes on every run, and so the same seeded damage.
                entry.LastWriteTime = new DateTimeOffset(2021, 3, 19, 0, 0, 0, TimeSpan.Zero);
                using var content = entry.Open();
                content.Write(bytes);
            }
        }
        return packed.ToArray();
    }
}
