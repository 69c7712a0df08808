using System.Text.Json;
using System.Text.Json.Nodes;
using Json.Schema;
using Microsoft.AspNetCore.Routing.Template;

namespace IndexLedger.Tests.Api;

/// <summary>The OpenAPI document of a service, to hold its answers to.</summary>
internal sealed class ApiDocument
{
    private static readonly EvaluationOptions Strictly = new()
    {
        OutputFormat = OutputFormat.List,
        RequireFormatValidation = true,
    };

    private readonly JsonNode root;
    private readonly Dictionary<string, JsonSchema> built = [];

    private ApiDocument(JsonNode root) => this.root = root;

    public IEnumerable<(string Name, JsonNode Operation)> Operations =>
        from path in Entries(root["paths"])
        from method in Entries(path.Value)
        select ($"{method.Key.ToUpperInvariant()} {path.Key}", method.Value);

    public static async Task<ApiDocument> OfAsync(TestService service) =>
        new(JsonNode.Parse((await service.GetAsync("/openapi/v1.json")).Body) ?? new JsonObject());

    public static IEnumerable<(string Key, JsonNode Value)> Entries(JsonNode? node) =>
        (node?.AsObject() ?? []).Select(entry => (entry.Key, entry.Value ?? new JsonObject()));

    /// <param name="address">Below /api/v1, unless it starts with a slash.</param>
    public void AssertDescribes(string method, string address, Answer answer)
    {
        string path = (address.StartsWith('/') ? address : $"/api/v1/{address}").Split('?')[0];
        var (name, operation) = Operations.First(each =>
            each.Name.Split(' ') is [var verb, var template]
            && verb == method
            && new TemplateMatcher(TemplateParser.Parse(template), []).TryMatch(path, [])
        );
        string mediaType = answer.Headers.ContentType.ToString().Split(';')[0];
        var schema = operation["responses"]
            ?[answer.Status < 400 ? $"{answer.Status}" : "default"]
            ?["content"]
            ?[mediaType]
            ?["schema"];
        Assert.True(schema is not null, $"{name} does not describe {answer.Status} as {mediaType}.");
        if (mediaType.EndsWith("json", StringComparison.Ordinal))
            AssertValid($"{method} {address}", schema, answer.Json);
    }

    public void AssertValid(string what, JsonNode schema, JsonElement value)
    {
        string key = schema.ToJsonString();
        if (!built.TryGetValue(key, out var validator))
        {
            built[key] = validator = JsonSchema.Build(
                JsonSerializer.SerializeToElement(Closed(schema)),
                new BuildOptions { Dialect = Dialect.Draft202012, SchemaRegistry = new() }
            );
        }

        var result = validator.Evaluate(value, Strictly);
        var errors = (result.Details ?? []).SelectMany(detail =>
            (detail.Errors ?? []).Select(error => $"{detail.InstanceLocation}: {error.Value}")
        );
        Assert.True(result.IsValid, $"{what}\n{string.Join('\n', errors.Take(6))}");
    }

    /// <summary>
    /// With references put in place. The document leaves objects open so that members can be added; here one that is
    /// not described fails, unless the shape says that it has more.
    /// </summary>
    private JsonNode? Closed(JsonNode? schema)
    {
        if (schema is JsonArray list)
            return new JsonArray([.. list.Select(Closed)]);
        if (schema is not JsonObject members)
            return schema?.DeepClone();
        if (members["$ref"] is { } reference)
        {
            return Closed(
                root["components"]?["schemas"]?[$"{reference}".Split('/')[^1]]
                    ?? throw new KeyNotFoundException($"{reference}")
            );
        }

        var closed = new JsonObject(members.Select(member => KeyValuePair.Create(member.Key, Closed(member.Value))));
        if (closed.ContainsKey("properties") && !$"{closed["description"]}".Contains("further members"))
            closed["additionalProperties"] = false;
        return closed;
    }
}
