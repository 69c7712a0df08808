using System.Threading.RateLimiting;
using IndexLedger.Hosting;
using Microsoft.AspNetCore.Http.Features;

namespace IndexLedger.Http;

/// <summary>Limits the size of forms, and the rate of each caller's requests.</summary>
internal static class Limits
{
    private const int BurstSeconds = 2;

    public static IServiceCollection AddLimits(this IServiceCollection services, ServiceOptions options)
    {
        services.Configure<FormOptions>(form => form.MultipartBodyLengthLimit = options.MostUploadBytes);
        return services.AddRateLimiter(limiter =>
        {
            limiter.GlobalLimiter = CreateLimiter(options.RequestsPerSecond);
            limiter.OnRejected = (rejected, _) => RefuseAsync(rejected.HttpContext, options.RequestsPerSecond);
        });
    }

    private static PartitionedRateLimiter<HttpContext> CreateLimiter(int requestsPerSecond) =>
        PartitionedRateLimiter.Create<HttpContext, string>(context =>
            RateLimitPartition.GetTokenBucketLimiter(IdentifyCaller(context), _ => CreateBucket(requestsPerSecond))
        );

    private static string IdentifyCaller(HttpContext context) =>
        context.User.FindActor() is { } actor ? $"user {actor.Name}" : $"address {context.Connection.RemoteIpAddress}";

    private static TokenBucketRateLimiterOptions CreateBucket(int requestsPerSecond) =>
        new()
        {
            TokenLimit = BurstSeconds * requestsPerSecond,
            TokensPerPeriod = requestsPerSecond,
            ReplenishmentPeriod = TimeSpan.FromSeconds(1),
        };

    private static async ValueTask RefuseAsync(HttpContext context, int requestsPerSecond)
    {
        context.Response.Headers.RetryAfter = "1";
        string detail = $"The limit is {requestsPerSecond} requests a second. Try again in a moment.";
        var problems = context.RequestServices.GetRequiredService<ProblemWriter>();
        await problems.WriteAsync(context, new Problem(StatusCodes.Status429TooManyRequests, detail));
    }
}
