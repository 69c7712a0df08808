using System.Text;

namespace IndexLedger.Ledger.Events;

/// <summary>
/// Reads ids with line feeds between, and gives the same string for the same id, on any thread. One nearly always
/// follows the id that it followed the day before, which saves looking it up.
/// </summary>
internal sealed class IdListReader
{
    private const int MostKept = 500_000;
    private const byte LineFeed = (byte)'\n';

    private readonly Dictionary<string, Entry> known = [];

    public string[] Read(ReadOnlySpan<byte> list)
    {
        if (known.Count > MostKept)
            known.Clear();

        var ids = new string[list.Count(LineFeed) + 1];
        Entry? previous = null;
        for (int row = 0; row < ids.Length; row++)
        {
            var entry = previous?.Next;
            if (entry is null || !list.StartsWith(entry.Line))
            {
                entry = LookUpFirst(list);
                previous?.Next = entry;
            }
            ids[row] = entry.Id;
            previous = entry;
            // The last id has no line feed after it.
            list = list[Math.Min(entry.Line.Length, list.Length)..];
        }
        return ids;
    }

    private Entry LookUpFirst(ReadOnlySpan<byte> list)
    {
        int end = list.IndexOf(LineFeed);
        string id = Encoding.UTF8.GetString(end < 0 ? list : list[..end]);
        if (!known.TryGetValue(id, out var entry))
        {
            entry = new Entry(string.Intern(id), Encoding.UTF8.GetBytes($"{id}\n"));
            known.Add(id, entry);
        }
        return entry;
    }

    private sealed class Entry(string id, byte[] line)
    {
        public string Id => id;

        /// <summary>The id in UTF-8, with its line feed.</summary>
        public byte[] Line => line;

        /// <summary>The id that last followed this one.</summary>
        public Entry? Next { get; set; }
    }
}
