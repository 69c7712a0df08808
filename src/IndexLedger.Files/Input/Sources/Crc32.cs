namespace IndexLedger.Files.Input;

/// <summary>The checksum that a zip archive keeps of each entry.</summary>
internal sealed class Crc32
{
    private const uint Polynomial = 0xEDB88320;
    private const int BitsInAByte = 8;

    private static readonly uint[] RemainderByByte = [.. Enumerable.Range(0, byte.MaxValue + 1).Select(RemainderOf)];

    private uint remainder = uint.MaxValue;

    public uint Value => ~remainder;

    public void Append(ReadOnlySpan<byte> bytes)
    {
        foreach (byte value in bytes)
            remainder = RemainderByByte[(byte)(remainder ^ value)] ^ (remainder >> BitsInAByte);
    }

    private static uint RemainderOf(int value)
    {
        uint result = (uint)value;
        for (int bit = 0; bit < BitsInAByte; bit++)
            result = (result & 1) == 1 ? (result >> 1) ^ Polynomial : result >> 1;
        return result;
    }
}
