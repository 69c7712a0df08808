using IndexLedger.Files.Input;
using Wolverine.Http;

namespace IndexLedger.Api;

/// <summary>
/// The names that a route's query may hold. Others are refused: a misspelt <c>knownAt</c> would silently answer with
/// today's numbers.
/// </summary>
internal sealed record QueryParameters(IReadOnlyList<string> Names)
{
    /// <summary>What every GET takes beside its own parameters.</summary>
    public static readonly IReadOnlyList<(string Name, string Description)> Common =
    [
        ("knownAt", "A position, an instant, or a date for its end in UTC. By default now."),
        ("asReader", "For staff: true gives what a reader could see at that position."),
        ("format", "json, csv, parquet or xlsx."),
        ("offset", "Rows to pass over."),
        ("limit", $"Rows in a page: at most {Paging.MaxRows}."),
    ];

    public static QueryParameters Of(HttpChain route)
    {
        var method = route.Method.Method;
        List<string> names = [];
        foreach (var parameter in method.GetParameters())
        {
            string name = parameter.Name ?? "";
            bool isInPath = route.RoutePattern?.GetParameter(name) is not null;
            if (parameter.ParameterType == typeof(string) && !isInPath)
                names.Add(name);
        }

        if (route.HttpMethods.Contains("GET"))
            names.AddRange(Common.Select(parameter => parameter.Name));
        if (method.IsDefined(typeof(TakesReadOptionsAttribute), inherit: false))
            names.AddRange(ReadOptions.Fields.Select(field => field.Name));
        return new QueryParameters(names);
    }

    public static Task RefuseUnknownAsync(HttpContext context, RequestDelegate next)
    {
        var allowed = context.GetEndpoint()?.Metadata.GetMetadata<QueryParameters>();
        allowed?.Check(context.Request.Query);
        return next(context);
    }

    private void Check(IQueryCollection query)
    {
        string? unknown = query.Keys.Except(Names, StringComparer.OrdinalIgnoreCase).FirstOrDefault();
        if (unknown is null)
            return;

        string choices = Names.Count == 0 ? "none" : string.Join(", ", Names);
        throw new UsageException($"This route has no parameter '{unknown}'. Valid choices: {choices}.");
    }
}
