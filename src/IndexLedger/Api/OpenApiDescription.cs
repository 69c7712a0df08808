using IndexLedger.Files.Input;
using IndexLedger.Http;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Mvc.ApiExplorer;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace IndexLedger.Api;

/// <summary>Adds to the OpenAPI document what the routes' signatures do not show.</summary>
internal static class OpenApiDescription
{
    private const string SecurityScheme = "bearer";

    public static void Configure(OpenApiOptions openApi)
    {
        openApi.AddDocumentTransformer(
            (document, _, _) =>
            {
                DescribeDocument(document);
                return Task.CompletedTask;
            }
        );
        openApi.AddOperationTransformer(
            (operation, context, _) =>
            {
                DescribeOperation(operation, context.Description);
                return Task.CompletedTask;
            }
        );
    }

    private static void DescribeDocument(OpenApiDocument document)
    {
        document.Info = new OpenApiInfo
        {
            Title = "IndexLedger",
            Version = "v1",
            Description =
                "A query answers with {title, position, total, next, notes, items}, or as CSV; "
                + "its items have the columns of the matching command. Errors are RFC 9457 problem details.",
        };
        document.Servers = [];

        document.Components ??= new OpenApiComponents();
        document.Components.SecuritySchemes = new Dictionary<string, IOpenApiSecurityScheme>
        {
            [SecurityScheme] = new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" },
        };
        var bearer = new OpenApiSecuritySchemeReference(SecurityScheme, document);
        document.Security = [new OpenApiSecurityRequirement { [bearer] = [] }];
    }

    private static void DescribeOperation(OpenApiOperation operation, ApiDescription route)
    {
        var metadata = route.ActionDescriptor.EndpointMetadata;
        string? role = metadata.OfType<IAuthorizeData>().FirstOrDefault()?.Policy;
        operation.Description = $"Role: {role}.";

        if (route.HttpMethod == "GET")
        {
            AddQueryParameters(operation, QueryParameters.Common);
        }
        else
        {
            const string Description = "A write that is sent again under the same key is carried out once.";
            AddParameter(operation, IdempotencyMiddleware.Header, ParameterLocation.Header, Description);
        }

        if (metadata.OfType<TakesReadOptionsAttribute>().Any())
            AddQueryParameters(operation, ReadOptions.Fields);
        if (metadata.OfType<UploadAttribute>().Any())
            operation.RequestBody = CreateUploadBody();

        operation.Responses = new OpenApiResponses
        {
            ["2XX"] = new OpenApiResponse { Description = "Done, or for long work accepted." },
            ["default"] = new OpenApiResponse { Description = "Problem details." },
        };
    }

    private static void AddQueryParameters(
        OpenApiOperation operation,
        IEnumerable<(string Name, string Description)> parameters
    )
    {
        foreach (var (name, description) in parameters)
            AddParameter(operation, name, ParameterLocation.Query, description);
    }

    private static void AddParameter(
        OpenApiOperation operation,
        string name,
        ParameterLocation location,
        string description
    )
    {
        var parameter = new OpenApiParameter
        {
            Name = name,
            In = location,
            Description = description,
            Schema = new OpenApiSchema { Type = JsonSchemaType.String },
        };
        operation.Parameters ??= [];
        operation.Parameters.Add(parameter);
    }

    private static OpenApiRequestBody CreateUploadBody() =>
        new()
        {
            Content = new Dictionary<string, OpenApiMediaType>
            {
                ["multipart/form-data"] = new(),
                ["text/csv"] = new(),
            },
        };
}
