using System.Buffers;
using System.Text;
using IndexLedger.Engine;
using IndexLedger.Engine.Facts;
using JasperFx.Events;

namespace IndexLedger.Ledger.Events;

/// <summary>
/// A day's closes as bytes: a format number, the day number, the length of the ids, the ids in UTF-8 with line feeds between,
/// then a close and a volume for each. Numbers are unsigned LEB128; closes and volumes are <see cref="PackedDecimal"/> bits.
/// </summary>
internal sealed class PriceCodec : IEventBinarySerializer
{
    private const byte Format = 1;
    private const int LongestNumber = 10;

    // One day's ids are nearly always those of the day before, and sharing them saves a string for every price.
    private static volatile IdList lastIds = new([], []);

    public byte[] Serialize(Type type, object data) => Write((PriceBatch)data);

    public object Deserialize(Type type, byte[] data) => Read(data);

    public static byte[] Write(PriceBatch batch)
    {
        var ids = lastIds;
        if (!ReferenceEquals(ids.Ids, batch.Ids)) lastIds = ids = new(Encoding.UTF8.GetBytes(string.Join('\n', batch.Ids)), batch.Ids);
        byte[] bytes = ArrayPool<byte>.Shared.Rent(ids.Bytes.Length + (LongestNumber * ((2 * batch.Ids.Length) + 3)));
        int end = 0;
        Put(Format);
        Put((uint)batch.Date.DayNumber());
        Put((uint)ids.Bytes.Length);
        ids.Bytes.CopyTo(bytes, end);
        end += ids.Bytes.Length;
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
            for (; number >= 0x80; number >>= 7) bytes[end++] = (byte)(number | 0x80);
            bytes[end++] = (byte)number;
        }
    }

    public static PriceBatch Read(byte[] bytes)
    {
        int at = 0;
        if (Take() != Format) throw new RefusalException("The ledger holds prices in a format that this version of IndexLedger does not know. Upgrade the program.");
        var date = Dates.FromDayNumber((int)Take());
        int length = (int)Take();
        var ids = lastIds;
        if (!bytes.AsSpan(at, length).SequenceEqual(ids.Bytes)) lastIds = ids = new(bytes[at..(at + length)], Encoding.UTF8.GetString(bytes, at, length).Split('\n'));
        at += length;

        var batch = new PriceBatch(date, ids.Ids, new PackedDecimal[ids.Ids.Length], new PackedDecimal[ids.Ids.Length]);
        for (int row = 0; row < batch.Ids.Length; row++) (batch.Closes[row], batch.Volumes[row]) = (new(Take()), new(Take()));
        return batch;

        ulong Take()
        {
            ulong number = 0;
            for (int shift = 0; ; shift += 7)
            {
                byte next = bytes[at++];
                number |= (ulong)(next & 0x7F) << shift;
                if (next < 0x80) return number;
            }
        }
    }

    private sealed record IdList(byte[] Bytes, string[] Ids);
}
