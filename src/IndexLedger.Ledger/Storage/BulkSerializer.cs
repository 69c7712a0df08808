using System.Runtime.CompilerServices;
using IndexLedger.Ledger.Events;
using JasperFx.Events;

namespace IndexLedger.Ledger.Storage;

/// <summary>Hands Marten the very bytes that were hashed, so that a bulky event is serialised once.</summary>
internal sealed class BulkSerializer : IEventBinarySerializer
{
    private static readonly ConditionalWeakTable<object, byte[]> Payloads = [];

    public static void Offer(PendingEvent pending) => Payloads.AddOrUpdate(pending.Data, pending.Payload);

    public byte[] Serialize(Type type, object data) =>
        Payloads.Remove(data, out byte[]? payload) ? payload : EventTypes.Serialize(data);

    public object Deserialize(Type type, byte[] data) => EventTypes.Deserialize(EventTypes.NameOf(type), data);
}
