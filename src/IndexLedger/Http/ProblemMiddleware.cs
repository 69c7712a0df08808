namespace IndexLedger.Http;

/// <summary>Turns every exception, and every failing status that has no body, into a <see cref="Problem"/>.</summary>
internal sealed partial class ProblemMiddleware(
    RequestDelegate next,
    ProblemWriter problems,
    ILogger<ProblemMiddleware> logger
)
{
    public async Task InvokeAsync(HttpContext context)
    {
        context.Response.Headers.XContentTypeOptions = "nosniff";
        try
        {
            await next(context);

            int status = context.Response.StatusCode;
            if (status >= StatusCodes.Status400BadRequest && !context.Response.HasStarted)
            {
                var problem = context.Request.WantsPage() ? Problem.ForPerson(status) : Problem.ForProgram(status);
                await problems.WriteAsync(context, problem);
            }
        }
        catch (Exception error) when (!context.Response.HasStarted)
        {
            if (context.RequestAborted.IsCancellationRequested)
                return;

            var problem = Problem.FromException(error);
            if (problem.Status >= StatusCodes.Status500InternalServerError)
                Failed(logger, error, context.Request.Method, context.Request.Path);
            await problems.WriteAsync(context, problem);
        }
    }

    [LoggerMessage(LogLevel.Error, "{Method} {Path} failed")]
    private static partial void Failed(ILogger logger, Exception error, string method, PathString path);
}
