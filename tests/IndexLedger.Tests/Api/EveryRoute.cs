using System.Text.RegularExpressions;
using IndexLedger.Ledger.Subscribers;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace IndexLedger.Tests.Api;

/// <summary>Asks every route and page of a service, to show what one reader can and cannot tell.</summary>
internal static partial class EveryRoute
{
    /// <summary>A route with a parameter that is not here fails the test, so that no new route goes untried.</summary>
    private static readonly Dictionary<string, string[]> Arguments = new()
    {
        ["number"] = [.. Enumerable.Range(1, 12).Select(number => $"{number}")],
        ["kind"] = [.. Enum.GetValues<FileKind>().Select(Engine.Words.Name)],
        ["name"] = ["equal-weight"],
        ["position"] = ["1"],
        ["documentName"] = [],
    };

    /// <returns>Each address, with the status and body of its answer.</returns>
    public static async Task<Dictionary<string, string>> GetAsync(
        TestService service,
        string key,
        string[] indices,
        string[] queries
    ) =>
        (await AskAsync(service, key, indices, queries)).ToDictionary(
            each => each.Address,
            each => $"{each.Answer.Status} {each.Answer.Body}"
        );

    public static async Task<List<(string Address, Answer Answer)>> AskAsync(
        TestService service,
        string key,
        string[] indices,
        string[] queries,
        string below = "/"
    )
    {
        var routes = service.Host.Services.GetRequiredService<EndpointDataSource>().Endpoints.OfType<RouteEndpoint>();
        var paths = routes
            .Where(route => route.Metadata.GetMetadata<HttpMethodMetadata>()?.HttpMethods.Contains("GET") != false)
            .Select(route => $"/{route.RoutePattern.RawText?.TrimStart('/')}")
            .Where(pattern => !pattern.StartsWith("/reference", StringComparison.Ordinal))
            .Where(pattern => pattern.StartsWith(below, StringComparison.Ordinal))
            .Distinct()
            .SelectMany(pattern => Fill(pattern, indices));

        List<(string, Answer)> seen = [];
        foreach (string address in paths.SelectMany(path => queries.Select(query => path + query)))
            seen.Add((address, await service.SendAsync("GET", address, key)));
        return seen;
    }

    /// <summary>But for positions and times.</summary>
    public static void AssertAlike(Dictionary<string, string> one, Dictionary<string, string> other)
    {
        Assert.Equal(one.Keys.Order(), other.Keys.Order());
        var differences = one
            .Keys.Select(key => (Where: key, One: Timeless(one[key]), Other: Timeless(other[key])))
            .Where(each => each.One != each.Other)
            .DistinctBy(each => each.Where.Split('?')[0])
            .Select(each => Difference(each.Where, each.One, each.Other));
        string all = string.Join('\n', differences);
        Assert.True(all.Length == 0, all);
    }

    private static string Timeless(string answer) => PositionOrTime().Replace(Spaces().Replace(answer, " "), "#");

    private static string Difference(string where, string one, string other)
    {
        int start = Math.Max(0, one.AsSpan().CommonPrefixLength(other) - 60);
        return $"{where}\n{string.Concat(one.Skip(start).Take(160))}\n{string.Concat(other.Skip(start).Take(160))}";
    }

    private static IEnumerable<string> Fill(string pattern, string[] indices)
    {
        if (Parameter().Match(pattern) is not { Success: true } parameter)
            return [pattern];
        string name = parameter.Groups[1].Value;
        string[] values = name == "id" ? indices : Arguments[name];
        return values.SelectMany(value => Fill(pattern.Replace(parameter.Value, value), indices));
    }

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces();

    [GeneratedRegex(@"\{(\w+)[^}]*\}")]
    private static partial Regex Parameter();

    [GeneratedRegex(
        """
            (?ix) (positions?|known_from|known_?at|since|seen_?at|\?after)(\W|value|<[^>]*>){1,9}\d+((</a>)?\ and\ \d+)?
            | 202[6-9]-\d\d-\d\d([T\ ][\d:.]+)?
            | "traceId":"[^"]+"
            | CfDJ8[\w-]+
            """
    )]
    private static partial Regex PositionOrTime();
}
