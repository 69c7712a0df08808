using IndexLedger.Hosting;
using Microsoft.AspNetCore.Http.Features;

namespace IndexLedger.Http;

/// <summary>Refuses a body that is too large: where its length is declared, before any of it is read.</summary>
internal sealed class BodyLimitMiddleware(RequestDelegate next, ServiceOptions options, ProblemWriter problems)
{
    private const long MaxBytesWithoutFiles = 1 << 20;

    public Task InvokeAsync(HttpContext context)
    {
        bool takesFiles = context.GetEndpoint()?.Metadata.GetMetadata<UploadAttribute>() is not null;
        long maxBytes = takesFiles ? options.MostUploadBytes : MaxBytesWithoutFiles;
        if (context.Features.Get<IHttpMaxRequestBodySizeFeature>() is { IsReadOnly: false } serverLimit)
            serverLimit.MaxRequestBodySize = maxBytes;

        if (context.Request.ContentLength > maxBytes)
        {
            string detail = $"The body may have at most {maxBytes:N0} bytes. Compress it, or send it in parts.";
            return problems.WriteAsync(context, new Problem(StatusCodes.Status413PayloadTooLarge, detail));
        }

        return next(context);
    }
}
