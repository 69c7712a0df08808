namespace IndexLedger.Files.Input;

/// <summary>Unpacked content that stops at a limit, and at its end is held against a zip entry's checksum, which .NET does not do.</summary>
internal sealed class BoundedStream(Stream inner, long mostBytes, string beyondLimit, uint? checksum = null) : Stream
{
    private static readonly uint[] Crc32 =
    [
        .. Enumerable
            .Range(0, 256)
            .Select(value =>
                Enumerable
                    .Range(0, 8)
                    .Aggregate((uint)value, (crc, _) => (crc & 1) == 1 ? (crc >> 1) ^ 0xEDB88320 : crc >> 1)
            ),
    ];

    private long length;
    private uint crc = uint.MaxValue;

    public override bool CanRead => true;
    public override bool CanSeek => false;
    public override bool CanWrite => false;
    public override long Length => throw new NotSupportedException();
    public override long Position
    {
        get => length;
        set => throw new NotSupportedException();
    }

    public override int Read(Span<byte> buffer)
    {
        int count = inner.Read(buffer);
        if ((length += count) > mostBytes)
            throw new TableException(beyondLimit);
        if (checksum is null)
            return count;
        foreach (byte value in buffer[..count])
            crc = Crc32[(byte)(crc ^ value)] ^ (crc >> 8);
        return count > 0 || buffer.IsEmpty || ~crc == checksum
            ? count
            : throw new InvalidDataException("Its checksum is wrong, so the archive is damaged.");
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override void Flush() { }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        if (disposing)
            inner.Dispose();
        base.Dispose(disposing);
    }
}
