using IndexLedger.Engine;
using IndexLedger.Ledger.Users;
using Microsoft.AspNetCore.Authorization;

namespace IndexLedger.Http;

/// <summary>The authorization policies that routes and pages name: one for each role, and one for all staff.</summary>
internal static class Access
{
    public const string Reader = "reader";
    public const string Staff = "staff";
    public const string Operator = "operator";
    public const string Committee = "committee";
    public const string Admin = "admin";

    /// <summary>A client, or an operator.</summary>
    public const string Submitter = "submitter";

    public static IServiceCollection AddAccessPolicies(this IServiceCollection services)
    {
        var policies = services.AddAuthorizationBuilder();
        foreach (var role in Enum.GetValues<Role>())
            policies.AddPolicy(Words.Name(role), policy => RequireActor(policy, actor => actor.Is(role)));
        policies.AddPolicy(Staff, policy => RequireActor(policy, actor => actor.IsStaff));
        policies.AddPolicy(Submitter, policy =>
            RequireActor(policy, actor => actor.Is(Role.Client) || actor.Is(Role.Operator))
        );

        // A route that names no policy is shut to everyone. A user who asks for an unknown address is told so.
        policies.AddFallbackPolicy("nobody", policy => policy.RequireAssertion(IsUserAtUnknownAddress));
        return services;
    }

    private static void RequireActor(AuthorizationPolicyBuilder policy, Func<Actor, bool> isAllowed) =>
        policy.RequireAssertion(context => context.User.FindActor() is { } actor && isAllowed(actor));

    private static bool IsUserAtUnknownAddress(AuthorizationHandlerContext context) =>
        context.Resource is HttpContext http
        && http.GetEndpoint() is not RouteEndpoint
        && context.User.FindActor() is not null;
}
