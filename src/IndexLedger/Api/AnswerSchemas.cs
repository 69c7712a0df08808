using System.Text.Json.Nodes;
using Microsoft.OpenApi;

namespace IndexLedger.Api;

/// <summary>Makes the schemas and examples of answers from the shapes of the <see cref="ApiManual"/>.</summary>
internal static class AnswerSchemas
{
    private const string PageSuffix = "Page";
    private const string ResultSuffix = "Result";
    private const string ListSuffix = "[]";

    /// <summary>The shapes, and the envelopes in which operations give them.</summary>
    public static IEnumerable<string> Names =>
        ApiManual.Shapes.Keys.Union(ApiManual.Operations.Values.Select(NameOf).OfType<string>());

    /// <returns>Null for an answer that is not our JSON.</returns>
    public static string? NameOf(ApiManual.Operation operation) =>
        operation switch
        {
            { Rows: { } row } => row + PageSuffix,
            { Result: { } result } => result + ResultSuffix,
            _ => operation.Answer,
        };

    public static OpenApiSchema SchemaOf(string name, OpenApiDocument? document)
    {
        var shape = ShapeOf(name);
        var members = MembersOf(shape).ToList();
        return new OpenApiSchema
        {
            Type = JsonSchemaType.Object,
            Description = shape.Open ? "It may have further members, such as identifiers or a review's inputs." : null,
            Properties = members.ToDictionary(
                member => member.Name,
                IOpenApiSchema (member) => SchemaOf(member, document)
            ),
            Required = members.Where(member => !member.MayBeAbsent).Select(member => member.Name).ToHashSet(),
        };
    }

    public static JsonObject ExampleOf(string name) =>
        new(
            MembersOf(ShapeOf(name))
                .Select(member => KeyValuePair.Create(member.Name, ExampleOf(member.Type, member.Example)))
        );

    private static ApiManual.Shape ShapeOf(string name)
    {
        if (ApiManual.Shapes.TryGetValue(name, out var shape))
            return shape;
        if (name.EndsWith(ResultSuffix, StringComparison.Ordinal))
        {
            return new()
            {
                Members = "result position",
                Own = { ["result"] = [name[..^ResultSuffix.Length], "", "What was done"] },
            };
        }

        string row = name[..^PageSuffix.Length];
        return new()
        {
            Members = "title position* total next? notes items",
            Own =
            {
                ["title"] = ["string", "What was asked for", "What the table is of"],
                ["total"] = ["integer", "2", "The rows of all pages"],
                ["next"] =
                [
                    "string",
                    "/api/v1/ROUTE?offset=1&knownAt=7512",
                    "The address of the next page, at the same position",
                ],
                ["notes"] = ["string[]", "The figures are simulated.", "What to know beside the rows"],
                ["items"] = [row + ListSuffix, "", "The rows of this page"],
            },
        };
    }

    private static IEnumerable<Member> MembersOf(ApiManual.Shape shape)
    {
        foreach (string marked in shape.Members.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries))
        {
            string name = marked.TrimEnd('?', '*');
            string[] definition = shape.Own.GetValueOrDefault(name) ?? ApiManual.Members[name];
            yield return new Member(name, Type: definition[0], Example: definition[1], Description: definition[2])
            {
                MayBeNull = marked != name,
                MayBeAbsent = marked.EndsWith('*'),
            };
        }
    }

    private static OpenApiSchema SchemaOf(Member member, OpenApiDocument? document)
    {
        var ofType = SchemaOfType(member.Type, document);
        // A shape is left out and never null. A reference takes no description of its own.
        var schema = ofType as OpenApiSchema ?? new OpenApiSchema { AllOf = [ofType] };
        schema.Description = $"{member.Description}.";
        if (member.MayBeNull)
            schema.Type |= JsonSchemaType.Null;
        return schema;
    }

    private static IOpenApiSchema SchemaOfType(string type, OpenApiDocument? document) =>
        type switch
        {
            [.. var item, '[', ']'] => new OpenApiSchema
            {
                Type = JsonSchemaType.Array,
                Items = SchemaOfType(item, document),
            },
            "string" => new OpenApiSchema { Type = JsonSchemaType.String },
            "date" => new OpenApiSchema { Type = JsonSchemaType.String, Format = "date" },
            "instant" => new OpenApiSchema { Type = JsonSchemaType.String, Format = "date-time" },
            "number" => new OpenApiSchema { Type = JsonSchemaType.Number, Format = "double" },
            "integer" => new OpenApiSchema { Type = JsonSchemaType.Integer, Format = "int64" },
            "boolean" => new OpenApiSchema { Type = JsonSchemaType.Boolean },
            "json" => new OpenApiSchema(),
            _ => new OpenApiSchemaReference(type, document),
        };

    private static JsonNode? ExampleOf(string type, string text) =>
        type switch
        {
            [.. var item, '[', ']'] => new JsonArray(ExampleOf(item, text)),
            "string" or "date" or "instant" => JsonValue.Create(text),
            "number" or "integer" or "boolean" or "json" => JsonNode.Parse(text),
            _ => ExampleOf(type),
        };

    private sealed record Member(string Name, string Type, string Example, string Description)
    {
        public bool MayBeNull { get; init; }
        public bool MayBeAbsent { get; init; }
    }
}
