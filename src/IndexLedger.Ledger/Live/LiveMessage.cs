using System.Buffers;
using System.Text;
using System.Text.Json;
using IndexLedger.Engine;
using IndexLedger.Ledger.Events;

namespace IndexLedger.Ledger.Live;

/// <summary>A recorded batch as a server-sent event. Each level is made JSON once, for every subscriber.</summary>
internal sealed class LiveMessage
{
    private readonly string[] indices;
    private readonly byte[] head;
    private readonly ReadOnlyMemory<byte> json;
    private readonly Range[] rows;

    public LiveMessage(RecordedEvent recorded)
    {
        var batch = (LiveLevelsSent)recorded.Data;
        Position = recorded.Position;
        indices = batch.Indices;
        head = Encoding.ASCII.GetBytes($"id: {Position}\nevent: levels\ndata: [");
        rows = new Range[indices.Length];

        var buffer = new ArrayBufferWriter<byte>();
        using var writer = new Utf8JsonWriter(buffer);
        string date = batch.Date.Iso();
        string time = $"{batch.Time}";
        for (int row = 0; row < rows.Length; row++)
        {
            int start = buffer.WrittenCount;
            var value = batch.At(row);
            writer.WriteStartObject();
            writer.WriteString("index", indices[row]);
            writer.WriteString("date", date);
            writer.WriteString("time", time);
            writer.WriteNumber("level", value.Level);
            writer.WriteString("status", Words.Name(value.Status));
            writer.WriteNumber("priced", value.Priced);
            writer.WriteNumber("fresh", value.Fresh);
            writer.WriteEndObject();
            writer.Flush();
            writer.Reset();
            rows[row] = start..buffer.WrittenCount;
        }
        json = buffer.WrittenMemory;
    }

    public long Position { get; }

    /// <summary>Writes nothing where it has no level of those indices.</summary>
    public void WriteTo(IBufferWriter<byte> output, IReadOnlySet<string> wanted)
    {
        bool hasBegun = false;
        for (int row = 0; row < rows.Length; row++)
        {
            if (!wanted.Contains(indices[row]))
                continue;
            output.Write(hasBegun ? ","u8 : head);
            output.Write(json.Span[rows[row]]);
            hasBegun = true;
        }
        if (hasBegun)
            output.Write("]\n\n"u8);
    }
}
