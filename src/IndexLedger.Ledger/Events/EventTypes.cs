using System.Text.Json;
using IndexLedger.Engine;
using IndexLedger.Engine.Facts;

namespace IndexLedger.Ledger.Events;

/// <summary>The stored name of every event. A name, once released, never changes or goes.</summary>
public static class EventTypes
{
    public const string Prices = "prices_recorded";

    private static readonly EventType[] All = [.. Features.All.SelectMany(feature => feature.Events)];
    private static readonly Dictionary<Type, string> Names = All.ToDictionary(each => each.Type, each => each.Name);

    public static IReadOnlyDictionary<string, Type> ByName { get; } =
        All.ToDictionary(each => each.Name, each => each.Type);

    /// <summary>
    /// These are stored as the bytes that were hashed, not as jsonb, whose parsing and rewriting would cost more
    /// than making them.
    /// </summary>
    public static IReadOnlySet<string> Bulky { get; } =
        All.Where(each => each.IsBulky).Select(each => each.Name).ToHashSet();

    public static string NameOf(Type type) => Names[type];

    public static byte[] Serialize(object data) =>
        data is PriceBatch prices
            ? PriceCodec.Write(prices)
            : JsonSerializer.SerializeToUtf8Bytes(data, data.GetType(), LedgerJson.Options);

    public static object Deserialize(string name, byte[] payload)
    {
        if (name == Prices)
            return PriceCodec.Read(payload);
        if (!ByName.TryGetValue(name, out var type))
        {
            throw new RefusalException(
                $"The ledger holds an event of type '{name}', which this version of IndexLedger does not know. "
                    + "Upgrade the program."
            );
        }

        object? data = JsonSerializer.Deserialize(payload, type, LedgerJson.Options);
        return data ?? throw new JsonException($"An event of type {name} is empty.");
    }
}
