using System.Threading.RateLimiting;
using IndexLedger.Hosting;
using Microsoft.AspNetCore.Http.Features;

namespace IndexLedger.Api;

/// <summary>Marks a route that takes files, and so a larger body.</summary>
[AttributeUsage(AttributeTargets.Method | AttributeTargets.Class)]
internal sealed class UploadAttribute : Attribute;

internal static class Limits
{
    public static IServiceCollection AddLimits(this IServiceCollection services, ServiceOptions options) =>
        services
            .Configure<FormOptions>(form => form.MultipartBodyLengthLimit = options.MostUploadBytes)
            .AddRateLimiter(limiter =>
            {
                limiter.GlobalLimiter = PartitionedRateLimiter.Create<HttpContext, string>(context =>
                    RateLimitPartition.GetTokenBucketLimiter(
                        context.User.FindActor() is { } actor
                            ? $"user {actor.Name}"
                            : $"address {context.Connection.RemoteIpAddress}",
                        _ =>
                            new()
                            {
                                TokenLimit = 2 * options.RequestsPerSecond,
                                TokensPerPeriod = options.RequestsPerSecond,
                                ReplenishmentPeriod = TimeSpan.FromSeconds(1),
                            }
                    )
                );
                limiter.OnRejected = async (rejected, _) =>
                {
                    rejected.HttpContext.Response.Headers.RetryAfter = "1";
                    await Problems.WriteAsync(
                        rejected.HttpContext,
                        StatusCodes.Status429TooManyRequests,
                        $"The limit is {options.RequestsPerSecond} requests a second. Try again in a moment."
                    );
                };
            });
}

/// <summary>Refuses a body that is too large, where its length is declared before any of it is read.</summary>
internal sealed class BodyLimit(RequestDelegate next, ServiceOptions options)
{
    public Task InvokeAsync(HttpContext context)
    {
        long most = context.GetEndpoint()?.Metadata.GetMetadata<UploadAttribute>() is null
            ? ServiceOptions.MostBodyBytes
            : options.MostUploadBytes;
        if (context.Features.Get<IHttpMaxRequestBodySizeFeature>() is { IsReadOnly: false } feature)
            feature.MaxRequestBodySize = most;
        return context.Request.ContentLength > most
            ? Problems.WriteAsync(
                context,
                StatusCodes.Status413PayloadTooLarge,
                $"The body may have at most {most:N0} bytes. Compress it, or send it in parts."
            )
            : next(context);
    }
}
