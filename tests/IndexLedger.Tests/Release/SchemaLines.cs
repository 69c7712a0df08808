using System.Text.Json;

namespace IndexLedger.Tests.Release;

/// <summary>
/// A JSON schema as one line for each value, with the path to it. Prose, examples and the order of lists are no
/// part of the promise, so they are left out.
/// </summary>
internal static class SchemaLines
{
    private static readonly string[] IgnoredKeywords =
    [
        "summary",
        "description",
        "example",
        "tags",
        "operationId",
        "name",
        "default",
    ];

    public static IEnumerable<string> Of(JsonElement node, string path = "") =>
        node.ValueKind switch
        {
            JsonValueKind.Object => node.EnumerateObject().SelectMany(keyword => OfKeyword(keyword, path)),
            JsonValueKind.Array => node.EnumerateArray().SelectMany(item => Of(item, path + LabelOf(item))),
            _ => [$"{path.Trim()} = {node}"],
        };

    private static IEnumerable<string> OfKeyword(JsonProperty keyword, string path)
    {
        if (IgnoredKeywords.Contains(keyword.Name))
            return [];
        if (keyword.Name != "properties")
            return Of(keyword.Value, $"{path} {keyword.Name}");

        // These are the product's own names, which count even where they are spelt like a keyword.
        return keyword.Value.EnumerateObject().SelectMany(property => Of(property.Value, $"{path} {property.Name}"));
    }

    /// <summary>An item of a list is known by its name, or by the kind that it stands for.</summary>
    private static string LabelOf(JsonElement item)
    {
        if (item.ValueKind != JsonValueKind.Object)
            return "";
        if (item.TryGetProperty("name", out var name))
            return $" {name}";
        if (item.TryGetProperty("properties", out var properties) && properties.TryGetProperty("$", out var kind))
            return $" {kind.GetProperty("const")}";
        return "";
    }
}
