using System.Buffers;
using System.Runtime.InteropServices;
using System.Text;
using IndexLedger.Engine;
using IndexLedger.Engine.Facts;

namespace IndexLedger.Ledger.Events;

/// <summary>
/// A day's closes as bytes: a format number, the day number, the length of the ids, the ids in UTF-8 with line feeds between,
/// then a close and a volume for each. Numbers are unsigned LEB128; closes and volumes are <see cref="PackedDecimal"/> bits.
/// </summary>
internal static class PriceCodec
{
    private const byte Format = 1;
    private const int LongestNumber = 10;

    [ThreadStatic]
    private static IdReader? idReader;

    public static byte[] Write(PriceBatch batch)
    {
        byte[] ids = Encoding.UTF8.GetBytes(string.Join('\n', batch.Ids));
        byte[] bytes = ArrayPool<byte>.Shared.Rent(ids.Length + (LongestNumber * ((2 * batch.Ids.Length) + 3)));
        int end = 0;
        Put(Format);
        Put((uint)batch.Date.DayNumber());
        Put((uint)ids.Length);
        ids.CopyTo(bytes, end);
        end += ids.Length;
        for (int row = 0; row < batch.Ids.Length; row++)
        {
            Put(batch.Closes[row].Bits);
            Put(batch.Volumes[row].Bits);
        }
        byte[] written = bytes[..end];
        ArrayPool<byte>.Shared.Return(bytes);
        return written;

        void Put(ulong number)
        {
            for (; number >= 0x80; number >>= 7)
                bytes[end++] = (byte)(number | 0x80);
            bytes[end++] = (byte)number;
        }
    }

    public static PriceBatch Read(byte[] bytes)
    {
        int at = 0;
        if (Take() != Format)
        {
            throw new RefusalException(
                "The ledger holds prices in a format that this version of IndexLedger does not know. Upgrade the program."
            );
        }

        var date = Dates.FromDayNumber((int)Take());
        int length = (int)Take();
        string[] ids = (idReader ??= new()).Read(bytes.AsSpan(at, length));
        at += length;

        var batch = new PriceBatch(date, ids, new PackedDecimal[ids.Length], new PackedDecimal[ids.Length]);
        for (int row = 0; row < batch.Ids.Length; row++)
            (batch.Closes[row], batch.Volumes[row]) = (new(Take()), new(Take()));
        return batch;

        ulong Take()
        {
            ulong number = 0;
            for (int shift = 0; ; shift += 7)
            {
                byte next = bytes[at++];
                number |= (ulong)(next & 0x7F) << shift;
                if (next < 0x80)
                    return number;
            }
        }
    }

    /// <summary>Gives the same string for the same id, on any thread. One nearly always follows the id that it followed the day before, which saves looking it up.</summary>
    private sealed class IdReader
    {
        private const int MostKept = 500_000;

        private readonly Dictionary<string, Entry> known = [];

        public string[] Read(ReadOnlySpan<byte> list)
        {
            if (known.Count > MostKept)
                known.Clear();
            var ids = new string[list.Count((byte)'\n') + 1];
            Entry? previous = null;
            for (int row = 0; row < ids.Length; row++)
            {
                if (previous?.Next is not { } entry || !list.StartsWith(entry.Line))
                {
                    string id = Encoding.UTF8.GetString(row < ids.Length - 1 ? list[..list.IndexOf((byte)'\n')] : list);
                    entry = CollectionsMarshal.GetValueRefOrAddDefault(known, id, out _) ??= new(
                        string.Intern(id),
                        Encoding.UTF8.GetBytes($"{id}\n")
                    );
                    previous?.Next = entry;
                }
                (ids[row], previous) = (entry.Id, entry);
                list = list[Math.Min(entry.Line.Length, list.Length)..];
            }
            return ids;
        }

        private sealed class Entry(string id, byte[] line)
        {
            public string Id => id;

            public byte[] Line => line;

            public Entry? Next { get; set; }
        }
    }
}
