using System.Text.Json;
using System.Text.Json.Serialization;
using IndexLedger.Http;
using IndexLedger.Ledger.Events;
using Microsoft.AspNetCore.Authorization;
using Scalar.AspNetCore;
using Wolverine.Http;

namespace IndexLedger.Api;

/// <summary>Adds the API's routes, its OpenAPI document and its reference page to the service.</summary>
internal static class ApiSetup
{
    public const string Root = "/api/v1";

    public static IServiceCollection AddApi(this IServiceCollection services) =>
        services
            .AddScoped<ApiCall>()
            .AddWolverineHttp()
            .AddEndpointsApiExplorer()
            .ConfigureHttpJsonOptions(json => ConfigureJson(json.SerializerOptions))
            // Only a call with a lambda gets the request types' doc comments from the source generator.
            .AddOpenApi(openApi => OpenApiDescription.Configure(openApi));

    public static void MapApi(this WebApplication app)
    {
        app.Use(QueryParameters.RefuseUnknownAsync);
        app.MapWolverineEndpoints(http =>
            http.ConfigureEndpoints(route => route.Metadata.WithMetadata(QueryParameters.Of(route)))
        );
        app.MapOpenApi().RequireAuthorization(Access.Reader);

        var reference = app.MapScalarApiReference("/reference", ConfigureReference);
        reference.RequireAuthorization(Access.Reader);
        // Scalar opens its scripts to everyone.
        reference.Finally(RemoveAnonymousAccess);
    }

    private static void ConfigureJson(JsonSerializerOptions json)
    {
        LedgerJson.Configure(json);
        // A misspelt member, such as one that asks for a dry run, must not be passed over.
        json.UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow;
        json.RespectNullableAnnotations = true;
        json.RespectRequiredConstructorParameters = true;
        json.NumberHandling = JsonNumberHandling.Strict;
        json.PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower;
    }

    private static void ConfigureReference(ScalarOptions page) =>
        page.WithTitle("IndexLedger API")
            .DisableDefaultFonts()
            .DisableTelemetry()
            .DisableAgent()
            .DisableMcp()
            .HideDeveloperTools()
            .HideClientButton();

    private static void RemoveAnonymousAccess(EndpointBuilder route)
    {
        var permissions = route.Metadata.OfType<IAllowAnonymous>().ToList();
        foreach (var permission in permissions)
            route.Metadata.Remove(permission);
    }
}
