using System.Text.Json;
using System.Text.Json.Serialization;
using IndexLedger.Files.Input;
using IndexLedger.Hosting;
using IndexLedger.Ledger.Events;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;
using Scalar.AspNetCore;
using Wolverine.Http;

namespace IndexLedger.Api;

internal static class ApiSetup
{
    public static IServiceCollection AddApi(this IServiceCollection services) =>
        services
            .AddHttpContextAccessor()
            .AddScoped<ApiCall>()
            .AddWolverineHttp()
            .AddEndpointsApiExplorer()
            .ConfigureHttpJsonOptions(json =>
            {
                LedgerJson.Configure(json.SerializerOptions);
                // A misspelt member, such as one that asks for a dry run, must not be passed over.
                json.SerializerOptions.UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow;
                json.SerializerOptions.RespectNullableAnnotations =
                    json.SerializerOptions.RespectRequiredConstructorParameters = true;
                json.SerializerOptions.NumberHandling = JsonNumberHandling.Strict;
                json.SerializerOptions.PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower;
            })
            .AddOpenApi(openApi =>
                openApi.AddDocumentTransformer(DescribeAsync).AddOperationTransformer(DescribeAsync)
            );

    public static void MapApi(this WebApplication app)
    {
        app.Use(
            (context, next) =>
            {
                // A misspelt knownAt would silently answer with today's numbers.
                if (
                    context.GetEndpoint()?.Metadata.GetMetadata<QueryNames>() is { } known
                    && context.Request.Query.Keys.Except(known.Names, StringComparer.OrdinalIgnoreCase).FirstOrDefault()
                        is { } unknown
                )
                {
                    throw new UsageException(
                        $"This route has no parameter '{unknown}'. Valid choices: {string.Join(", ", known.Names.DefaultIfEmpty("none"))}."
                    );
                }

                return next(context);
            }
        );
        app.MapWolverineEndpoints(http =>
            http.ConfigureEndpoints(chain =>
                chain.Metadata.WithMetadata(
                    new QueryNames([
                        .. chain
                            .Method.Method.GetParameters()
                            .Where(parameter =>
                                parameter.ParameterType == typeof(string)
                                && chain.RoutePattern?.GetParameter(parameter.Name ?? "") is null
                            )
                            .Select(parameter => parameter.Name ?? ""),
                        .. chain.HttpMethods.Contains("GET") ? ApiCall.CommonParameters : [],
                        .. chain.Method.Method.IsDefined(typeof(TakesReadOptionsAttribute), false)
                            ? ReadOptions.Fields.Select(field => field.Name)
                            : [],
                    ])
                )
            )
        );
        app.MapOpenApi().RequireAuthorization(Access.Reader);
        app.MapScalarApiReference("/reference", page =>
                page.WithTitle("IndexLedger API")
                    .DisableDefaultFonts()
                    .DisableTelemetry()
                    .DisableAgent()
                    .DisableMcp()
                    .HideDeveloperTools()
                    .HideClientButton()
            )
            .RequireAuthorization(Access.Reader)
            // Scalar opens its scripts to everyone.
            .Finally(route =>
                route.Metadata.OfType<IAllowAnonymous>().ToList().ForEach(open => route.Metadata.Remove(open))
            );
    }

    private static Task DescribeAsync(
        OpenApiDocument document,
        OpenApiDocumentTransformerContext context,
        CancellationToken cancellation
    )
    {
        document.Info = new()
        {
            Title = "IndexLedger",
            Version = "v1",
            Description =
                "A query answers with {title, position, total, next, notes, items}, or as CSV; its items have the columns of the matching command. Errors are RFC 9457 problem details.",
        };
        document.Servers = [];
        (document.Components ??= new()).SecuritySchemes = new Dictionary<string, IOpenApiSecurityScheme>
        {
            ["bearer"] = new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" },
        };
        document.Security = [new() { [new("bearer", document)] = [] }];
        return Task.CompletedTask;
    }

    private static Task DescribeAsync(
        OpenApiOperation operation,
        OpenApiOperationTransformerContext context,
        CancellationToken cancellation
    )
    {
        var metadata = context.Description.ActionDescriptor.EndpointMetadata;
        operation.Description = $"Role: {metadata.OfType<IAuthorizeData>().FirstOrDefault()?.Policy}.";
        (string Name, string Text)[] common =
            context.Description.HttpMethod != "GET"
                ? [(Idempotency.Header, "A write that is sent again under the same key is carried out once.")]
                :
                [
                    ("knownAt", "A position or an instant. By default now."),
                    ("format", "json or csv."),
                    ("offset", "Rows to pass over."),
                    ("limit", $"Rows in a page: at most {ServiceOptions.MostRowsPerPage}."),
                ];
        foreach (
            var (name, text) in metadata.OfType<TakesReadOptionsAttribute>().Any()
                ? [.. common, .. ReadOptions.Fields]
                : common
        )
        {
            (operation.Parameters ??= []).Add(
                new OpenApiParameter
                {
                    Name = name,
                    In = name == Idempotency.Header ? ParameterLocation.Header : ParameterLocation.Query,
                    Description = text,
                    Schema = new OpenApiSchema { Type = JsonSchemaType.String },
                }
            );
        }
        if (metadata.OfType<UploadAttribute>().Any())
        {
            operation.RequestBody = new OpenApiRequestBody
            {
                Content = new Dictionary<string, OpenApiMediaType>
                {
                    ["multipart/form-data"] = new(),
                    ["text/csv"] = new(),
                },
            };
        }

        operation.Responses = new()
        {
            ["2XX"] = new OpenApiResponse { Description = "Done, or for long work accepted." },
            ["default"] = new OpenApiResponse { Description = "Problem details." },
        };
        return Task.CompletedTask;
    }

    private sealed record QueryNames(string[] Names);
}
