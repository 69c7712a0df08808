using IndexLedger.Files.Input;
using Wolverine.Http;

namespace IndexLedger.Api;

/// <summary>
/// The names that a route's query may hold. Others are refused: a misspelt <c>knownAt</c> would silently answer with
/// today's numbers.
/// </summary>
/// <param name="Operation">The name of the route's method.</param>
internal sealed record QueryParameters(string Operation, IReadOnlyList<string> Names)
{
    /// <summary>What every GET takes beside its own parameters.</summary>
    public static readonly string[] Common = ["knownAt", "asReader", "format", "offset", "limit"];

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
            names.AddRange(Common);
        if (method.IsDefined(typeof(TakesReadOptionsAttribute), inherit: false))
            names.AddRange(ReadOptions.Fields.Select(field => field.Name));
        return new QueryParameters(method.Name, names);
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
