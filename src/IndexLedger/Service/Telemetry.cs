using IndexLedger.Http;
using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Operations;
using IndexLedger.Ledger.Subscribers;
using Microsoft.Extensions.Logging.Console;
using OpenTelemetry;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace IndexLedger.Service;

/// <summary>The service's log, traces and metrics.</summary>
internal static class Telemetry
{
    private static readonly Type[] QueuedMessages =
    [
        typeof(RunDaily),
        typeof(RunJob),
        typeof(DeliverWebhook),
        typeof(AssessCorrections),
    ];

    public static void AddTelemetry(this WebApplicationBuilder builder)
    {
        FilterLog(builder.Logging);
        LogJsonToStandardError(builder.Logging);

        var telemetry = builder.Services.AddOpenTelemetry();
        telemetry.ConfigureResource(resource => resource.AddService("indexledger"));
        telemetry.WithTracing(tracing => tracing.AddAspNetCoreInstrumentation().AddSource("Wolverine"));
        telemetry.WithMetrics(metrics =>
            metrics.AddAspNetCoreInstrumentation().AddMeter(LedgerMetrics.Name, "Wolverine*")
        );

        // Nothing leaves the machine unless an endpoint is named.
        if (!string.IsNullOrEmpty(builder.Configuration["OTEL_EXPORTER_OTLP_ENDPOINT"]))
            telemetry.UseOtlpExporter();
    }

    private static void FilterLog(ILoggingBuilder logging)
    {
        // Request logs would hold query strings, and a sign-in link has a secret in its own.
        logging.SetMinimumLevel(LogLevel.Warning);
        logging.AddFilter("IndexLedger", LogLevel.Information);
        logging.AddFilter(typeof(KeyAuthentication).FullName, LogLevel.Warning);
        logging.AddFilter("Microsoft.AspNetCore.DataProtection", LogLevel.Error);

        // Wolverine logs a refused command as an error, under the command's name. Its caller is told, so only queued
        // work needs the log.
        logging.AddFilter("IndexLedger.Ledger", LogLevel.None);
        foreach (var message in QueuedMessages)
            logging.AddFilter(message.FullName, LogLevel.Information);
    }

    private static void LogJsonToStandardError(ILoggingBuilder logging)
    {
        logging.AddJsonConsole(json =>
        {
            json.TimestampFormat = "O";
            json.UseUtcTimestamp = true;
        });
        logging.Services.Configure<ConsoleLoggerOptions>(console =>
            console.LogToStandardErrorThreshold = LogLevel.Trace
        );
    }
}
