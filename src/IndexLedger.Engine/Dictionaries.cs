using System.Runtime.InteropServices;

namespace IndexLedger.Engine;

internal static class Dictionaries
{
    /// <summary>The value of a key, which is first made if there is none.</summary>
    public static TValue GetOrAdd<TKey, TValue>(this Dictionary<TKey, TValue> entries, TKey key)
        where TKey : notnull
        where TValue : class, new()
    {
        ref var value = ref CollectionsMarshal.GetValueRefOrAddDefault(entries, key, out _);
        value ??= new TValue();
        return value;
    }
}
