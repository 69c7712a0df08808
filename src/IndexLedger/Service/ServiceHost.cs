using IndexLedger.Api;
using IndexLedger.Hosting;
using IndexLedger.Http;
using IndexLedger.Ledger;
using IndexLedger.Ledger.Audit;
using IndexLedger.Web;
using JasperFx;
using Microsoft.AspNetCore.Diagnostics.HealthChecks;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Wolverine;

namespace IndexLedger.Service;

/// <summary>One node of the service: the API, the console, and a share of the queued work.</summary>
internal static class ServiceHost
{
    private static readonly TimeSpan HealthCheckTimeout = TimeSpan.FromSeconds(5);

    public static WebApplication Build(string connectionString, ServiceOptions options)
    {
        var app = CreateBuilder(connectionString, options).Build();
        Configure(app);
        return app;
    }

    public static WebApplicationBuilder CreateBuilder(string connectionString, ServiceOptions options)
    {
        var builder = CreateKestrelBuilder(options.Urls);
        var services = builder.Services;
        services.AddSingleton(options);
        services.AddRouting();

        services.AddLedgerHost(connectionString, DurabilityMode.Balanced, new NoProgress());
        services.Replace(ServiceDescriptor.Singleton<IWorkProgress, LoggedNotices>());
        services.AddSingularAgent<Dispatcher>();
        services.AddSingleton<LiveLoop>().AddSingleton<LiveHub>();
        services.AddHostedService(provider => provider.GetRequiredService<LiveHub>());
        services.AddHealthChecks().AddCheck<DatabaseHealthCheck>("database", timeout: HealthCheckTimeout);

        services.AddHttpContextAccessor();
        services.AddSingleton<ProblemWriter>();
        services.AddSignInSchemes(options.Oidc);
        services.AddAccessPolicies();
        services.AddLimits(options);
        services.AddApi();
        services.AddConsole();
        builder.AddTelemetry();
        return builder;
    }

    public static void Configure(WebApplication app)
    {
        app.UseBrowserProtection();
        app.UseMiddleware<ProblemMiddleware>();
        app.UseRouting();
        app.UseAuthentication();
        app.UseRateLimiter();
        app.UseAuthorization();
        app.UseMiddleware<BodyLimitMiddleware>();
        app.UseMiddleware<IdempotencyMiddleware>();

        var withoutChecks = new HealthCheckOptions { Predicate = _ => false };
        app.MapHealthChecks("/health", withoutChecks).AllowAnonymous().DisableRateLimiting();
        app.MapHealthChecks("/health/ready").AllowAnonymous();
        app.MapApi();
        app.MapConsole();
    }

    /// <summary>Runs Wolverine's <c>codegen</c> command, which needs no database and signs nothing.</summary>
    public static Task<int> GenerateCodeAsync(string[] args)
    {
        var options = new ServiceOptions(new SigningKey("unused"));
        return Build("Host=localhost", options).RunJasperFxCommands(args);
    }

    private static WebApplicationBuilder CreateKestrelBuilder(string urls)
    {
        var application = new WebApplicationOptions
        {
            ApplicationName = typeof(ServiceHost).Assembly.GetName().Name,
            ContentRootPath = AppContext.BaseDirectory,
        };
        var builder = WebApplication.CreateEmptyBuilder(application);
        builder.Configuration.AddEnvironmentVariables();
        builder.WebHost.UseKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;
            kestrel.Configure(builder.Configuration.GetSection("Kestrel"));
        });
        builder.WebHost.UseUrls(urls);
        return builder;
    }
}
