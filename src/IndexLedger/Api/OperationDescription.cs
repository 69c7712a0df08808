using System.Text.Json.Nodes;
using IndexLedger.Files.Input;
using IndexLedger.Files.Reports;
using IndexLedger.Http;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Mvc.ApiExplorer;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.OpenApi;

namespace IndexLedger.Api;

/// <summary>Gives one operation of the OpenAPI document its parameters, answers and examples.</summary>
internal sealed class OperationDescription(OpenApiOperation operation, ApiDescription route, OpenApiDocument? document)
{
    private const string Json = "application/json";

    private readonly IList<object> metadata = route.ActionDescriptor.EndpointMetadata;

    private ApiManual.Operation Manual => ApiManual.Operations[metadata.OfType<QueryParameters>().First().Operation];

    private bool IsQuery => route.HttpMethod == "GET";

    public void Apply()
    {
        operation.Description = $"Role: {metadata.OfType<IAuthorizeData>().FirstOrDefault()?.Policy}.";
        DescribeParameters();
        DescribeBody();

        operation.Responses = [];
        foreach (int status in Manual.Statuses)
        {
            operation.Responses[$"{status}"] = new OpenApiResponse
            {
                Description = ReasonPhrases.GetReasonPhrase(status),
                Content = Answers(),
            };
        }
        if (IsQuery && Manual.Rows is not null)
        {
            operation.Responses["304"] = new OpenApiResponse
            {
                Description = "It has the ETag given in If-None-Match.",
            };
        }
        operation.Responses["default"] = new OpenApiResponse
        {
            Description = "Why the request failed.",
            Content = new Dictionary<string, OpenApiMediaType> { ["application/problem+json"] = OfShape("Problem") },
        };
    }

    private static OpenApiMediaType OfText(string? example, bool isBinary = false) =>
        new()
        {
            Schema = new OpenApiSchema { Type = JsonSchemaType.String, Format = isBinary ? "binary" : null },
            Example = example,
        };

    private void DescribeParameters()
    {
        foreach (string name in IsQuery ? QueryParameters.Common : [])
            AddParameter(name, ParameterLocation.Query, description: null);

        foreach (var parameter in operation.Parameters?.OfType<OpenApiParameter>() ?? [])
        {
            string name = parameter.Name ?? "";
            string[] entry = Manual.Parameters.GetValueOrDefault(name) ?? ApiManual.Parameters[name];
            bool isNumber = parameter.Schema?.Type?.HasFlag(JsonSchemaType.Integer) == true;
            parameter.Example = isNumber ? JsonNode.Parse(entry[0]) : entry[0];
            parameter.Description = entry[1];
        }

        if (!IsQuery)
        {
            const string Description =
                "A write that is sent again under the same key is carried out once. "
                + "Where its first answer held a secret, the second is 200 with only a position and a note.";
            AddParameter(IdempotencyMiddleware.Header, ParameterLocation.Header, Description);
        }
        foreach (
            var (name, description) in metadata.OfType<TakesReadOptionsAttribute>().Any() ? ReadOptions.Fields : []
        )
        {
            AddParameter(name, ParameterLocation.Query, description);
        }
    }

    private void AddParameter(string name, ParameterLocation location, string? description)
    {
        operation.Parameters ??= [];
        operation.Parameters.Add(
            new OpenApiParameter
            {
                Name = name,
                In = location,
                Description = description,
                Schema = new OpenApiSchema { Type = JsonSchemaType.String },
            }
        );
    }

    private void DescribeBody()
    {
        if (!metadata.OfType<UploadAttribute>().Any())
        {
            foreach (var content in operation.RequestBody?.Content?.Values ?? [])
                content.Example = JsonNode.Parse(Manual.Body ?? "{}");
            return;
        }

        var files = new OpenApiSchema { Type = JsonSchemaType.Array, Items = OfText(null, isBinary: true).Schema };
        var form = new OpenApiSchema
        {
            Type = JsonSchemaType.Object,
            Properties = new Dictionary<string, IOpenApiSchema> { ["files"] = files },
        };
        operation.RequestBody = new OpenApiRequestBody
        {
            Content = new Dictionary<string, OpenApiMediaType>
            {
                ["multipart/form-data"] = new() { Schema = form },
                ["text/csv"] = OfText(Manual.Body),
            },
        };
    }

    private Dictionary<string, OpenApiMediaType> Answers()
    {
        if (AnswerSchemas.NameOf(Manual) is not { } shape)
            return new() { [Manual.Media ?? ""] = OfOtherMedia() };

        // JSON comes first, which generated clients take.
        Dictionary<string, OpenApiMediaType> answers = new() { [Json] = OfShape(shape) };
        foreach (var format in Manual.Rows is null ? [] : ReportFile.Formats)
            answers[format.MediaType()] = OfText(example: null, format.IsBinary());
        if (Manual is { Streams: true, Rows: { } row })
        {
            answers[LiveStream.MediaType] = OfText(
                $"id: 7512\nevent: levels\ndata: [{AnswerSchemas.ExampleOf(row).ToJsonString()}]\n\n"
            );
        }
        return answers;
    }

    private OpenApiMediaType OfOtherMedia() =>
        Manual.Media?.EndsWith("json", StringComparison.Ordinal) == true
            ? new()
            {
                Schema = new OpenApiSchema { Type = JsonSchemaType.Object },
                Example = JsonNode.Parse(Manual.Example ?? "{}"),
            }
            : OfText(Manual.Example, isBinary: true);

    private OpenApiMediaType OfShape(string name) =>
        new() { Schema = new OpenApiSchemaReference(name, document), Example = AnswerSchemas.ExampleOf(name) };
}
