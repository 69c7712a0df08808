using Microsoft.AspNetCore.Mvc;

namespace IndexLedger.Http;

/// <summary>Answers with a problem: as a page for a browser, and otherwise as RFC 9457 problem details.</summary>
internal sealed class ProblemWriter(IProblemPage page)
{
    public Task WriteAsync(HttpContext context, Problem problem)
    {
        if (context.Request.WantsPage())
            return page.Render(problem).ExecuteAsync(context);

        var details = new ProblemDetails
        {
            Status = problem.Status,
            Title = problem.Title,
            Detail = problem.Detail,
            Instance = context.Request.Path,
        };
        if (problem.Errors is not null)
            details.Extensions["errors"] = problem.Errors;
        return Results.Problem(details).ExecuteAsync(context);
    }
}
