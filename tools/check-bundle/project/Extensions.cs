internal static class Extensions
{
    private static readonly JsonSerializerOptions Strict = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        RespectRequiredConstructorParameters = true,
        // With a member given twice, two readers could see two bundles.
        AllowDuplicateProperties = false,
    };

    public static T Parse<T>(this string json) => JsonSerializer.Deserialize<T>(json, Strict)!;

    public static T As<T>(this JsonElement json) => json.Deserialize<T>(Strict)!;

    public static T Get<T>(this JsonElement json, string name) =>
        (json.Find(name) ?? throw new Fault($"'{name}' is missing")).As<T>();

    public static JsonElement? Find(this JsonElement json, string name)
    {
        if (json.ValueKind != JsonValueKind.Object || !json.TryGetProperty(name, out var value))
            return null;
        return value.ValueKind == JsonValueKind.Null ? null : value;
    }

    public static DateOnly Month(this DateOnly day) => new(day.Year, day.Month, 1);

    public static List<T> ListAt<TKey, T>(this Dictionary<TKey, List<T>> lists, TKey key)
        where TKey : notnull => CollectionsMarshal.GetValueRefOrAddDefault(lists, key, out _) ??= [];
}
