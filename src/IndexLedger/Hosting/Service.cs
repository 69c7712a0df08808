using IndexLedger.Api;
using IndexLedger.Ledger;
using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Operations;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Subscribers;
using IndexLedger.Web;
using JasperFx;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Logging.Console;
using OpenTelemetry;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;
using Wolverine;

namespace IndexLedger.Hosting;

/// <summary>One node of the service: the API, the console, and a share of the queued work.</summary>
internal static class Service
{
    public static WebApplicationBuilder CreateBuilder(string connectionString, ServiceOptions options)
    {
        var builder = WebApplication.CreateEmptyBuilder(
            new()
            {
                ApplicationName = typeof(Service).Assembly.GetName().Name,
                ContentRootPath = AppContext.BaseDirectory,
            }
        );
        builder.Configuration.AddEnvironmentVariables();
        builder
            .WebHost.UseKestrel(kestrel =>
            {
                kestrel.AddServerHeader = false;
                kestrel.Configure(builder.Configuration.GetSection("Kestrel"));
            })
            .UseUrls(options.Urls);

        builder.Services.AddSingleton(options).AddSingleton<IHostLifetime, CommandLifetime>().AddRouting();
        builder.Services.AddLedgerHost(connectionString, DurabilityMode.Balanced, new NoProgress());
        builder.Services.AddSingularAgent<Dispatcher>();
        builder.Services.AddHealthChecks().AddCheck<DatabaseCheck>("database", timeout: TimeSpan.FromSeconds(5));
        builder.Services.AddAccess(options).AddLimits(options).AddApi().AddConsole();
        AddTelemetry(builder);
        return builder;
    }

    public static void Configure(WebApplication app)
    {
        app.UseBrowserProtection();
        app.UseMiddleware<Problems>();
        app.UseRouting();
        app.UseAuthentication();
        app.UseRateLimiter();
        app.UseAuthorization();
        app.UseMiddleware<BodyLimit>();
        app.UseMiddleware<Idempotency>();

        app.MapHealthChecks("/health", new() { Predicate = _ => false }).AllowAnonymous().DisableRateLimiting();
        app.MapHealthChecks("/health/ready").AllowAnonymous();
        app.MapApi();
        app.MapConsole();
    }

    public static WebApplication Build(string connectionString, ServiceOptions options)
    {
        var app = CreateBuilder(connectionString, options).Build();
        Configure(app);
        return app;
    }

    /// <summary>Runs Wolverine's <c>codegen</c> command, which needs no database.</summary>
    public static Task<int> GenerateCodeAsync(string[] args) =>
        Build("Host=localhost", new(new("unused"))).RunJasperFxCommands(args);

    private static void AddTelemetry(WebApplicationBuilder builder)
    {
        // Request logs would hold query strings, and a sign-in link has a secret in its own.
        builder
            .Logging.SetMinimumLevel(LogLevel.Warning)
            .AddFilter("IndexLedger", LogLevel.Information)
            .AddFilter(typeof(Access).FullName, LogLevel.Warning)
            .AddFilter("Microsoft.AspNetCore.DataProtection", LogLevel.Error)
            .AddJsonConsole(json => (json.TimestampFormat, json.UseUtcTimestamp) = ("O", true));
        // Wolverine logs a refused command as an error, under the command's name. Its caller is told, so only queued work needs the log.
        builder.Logging.AddFilter("IndexLedger.Ledger", LogLevel.None);
        foreach (
            var queued in new[] { typeof(RunDaily), typeof(RunJob), typeof(DeliverWebhook), typeof(AssessCorrections) }
        )
        {
            builder.Logging.AddFilter(queued.FullName, LogLevel.Information);
        }

        builder.Services.Configure<ConsoleLoggerOptions>(console =>
            console.LogToStandardErrorThreshold = LogLevel.Trace
        );

        var telemetry = builder
            .Services.AddOpenTelemetry()
            .ConfigureResource(resource => resource.AddService("indexledger"))
            .WithTracing(tracing => tracing.AddAspNetCoreInstrumentation().AddSource("Wolverine"))
            .WithMetrics(metrics => metrics.AddAspNetCoreInstrumentation().AddMeter(LedgerMetrics.Name, "Wolverine*"));
        // Nothing leaves the machine unless an endpoint is named.
        if (builder.Configuration["OTEL_EXPORTER_OTLP_ENDPOINT"] is { Length: > 0 })
            telemetry.UseOtlpExporter();
    }

    private sealed class DatabaseCheck(LedgerStore ledger) : IHealthCheck
    {
        public async Task<HealthCheckResult> CheckHealthAsync(
            HealthCheckContext context,
            CancellationToken cancellationToken
        ) => HealthCheckResult.Healthy($"position {(await ledger.ViewAsync(KnownAt.Now, cancellationToken)).Position}");
    }
}
