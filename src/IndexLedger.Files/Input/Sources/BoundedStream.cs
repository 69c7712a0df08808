namespace IndexLedger.Files.Input;

/// <summary>
/// Unpacked content that stops at a limit, and at its end is held against a zip entry's checksum, which .NET does not
/// do.
/// </summary>
internal sealed class BoundedStream(Stream inner, long mostBytes, string tooLargeMessage, uint? expectedCrc = null)
    : Stream
{
    private readonly Crc32 crc = new();
    private long bytesRead;

    public override bool CanRead => true;
    public override bool CanSeek => false;
    public override bool CanWrite => false;
    public override long Length => throw new NotSupportedException();
    public override long Position
    {
        get => bytesRead;
        set => throw new NotSupportedException();
    }

    public override int Read(Span<byte> buffer)
    {
        int count = inner.Read(buffer);
        bytesRead += count;
        if (bytesRead > mostBytes)
            throw new TableException(tooLargeMessage);
        if (expectedCrc is null)
            return count;

        crc.Append(buffer[..count]);
        bool isAtEnd = count == 0 && !buffer.IsEmpty;
        if (isAtEnd && crc.Value != expectedCrc)
            throw new InvalidDataException("Its checksum is wrong, so the archive is damaged.");
        return count;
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
