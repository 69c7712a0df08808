using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace IndexLedger.Api;

/// <summary>Adds to the OpenAPI document what the routes' signatures do not show.</summary>
internal static class OpenApiDescription
{
    private const string SecurityScheme = "bearer";

    private static readonly string?[] SubscribersTags = ["Indices", "Live levels"];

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
                new OperationDescription(operation, context.Description, context.Document).Apply();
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
                "A query answers with {title, position, total, next, notes, items}, or as a file; "
                + "its items have the columns of the matching command. Errors are RFC 9457 problem details.",
        };
        document.Servers = [];
        // The reference opens on the first group, and most who read it are subscribers.
        document.Tags = document.Tags?.OrderByDescending(tag => SubscribersTags.Contains(tag.Name)).ToHashSet();

        document.Components ??= new OpenApiComponents();
        document.Components.Schemas ??= new Dictionary<string, IOpenApiSchema>();
        foreach (string name in AnswerSchemas.Names)
            document.Components.Schemas.Add(name, AnswerSchemas.SchemaOf(name, document));
        document.Components.SecuritySchemes = new Dictionary<string, IOpenApiSecurityScheme>
        {
            [SecurityScheme] = new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" },
        };
        var bearer = new OpenApiSecuritySchemeReference(SecurityScheme, document);
        document.Security = [new OpenApiSecurityRequirement { [bearer] = [] }];
    }
}
