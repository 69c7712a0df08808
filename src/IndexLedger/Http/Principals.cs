using System.Security.Claims;
using IndexLedger.Engine;
using IndexLedger.Hosting;
using IndexLedger.Ledger.Users;

namespace IndexLedger.Http;

/// <summary>Converts between the ledger's actors and ASP.NET Core's principals.</summary>
internal static class Principals
{
    private const string NameClaim = "indexledger:name";
    private const string RoleClaim = "indexledger:role";

    // Of several roles the committee's counts, since whoever votes must not also operate.
    private static readonly Role[] RolesByPrecedence = [Role.Committee, Role.Admin, Role.Operator, Role.Reader];

    /// <summary>Null where nobody with a role is signed in.</summary>
    public static Actor? FindActor(this ClaimsPrincipal user)
    {
        if (user.FindFirstValue(NameClaim) is not { } name)
            return null;

        var role = Words.Parse<Role>(user.FindFirstValue(RoleClaim) ?? "");
        return role is null ? null : new Actor(name, role.Value);
    }

    public static ClaimsPrincipal Create(string name, Role role, string scheme, params IEnumerable<Claim> otherClaims)
    {
        Claim[] claims = [new(NameClaim, name), new(RoleClaim, Words.Name(role)), .. otherClaims];
        return new ClaimsPrincipal(new ClaimsIdentity(claims, scheme, nameType: NameClaim, roleType: RoleClaim));
    }

    /// <summary>
    /// Takes just a name and one role from what an OpenID provider says, so that a token cannot bring claims of ours.
    /// Without both, the principal gets in nowhere.
    /// </summary>
    public static ClaimsPrincipal FromProvider(ClaimsPrincipal? provided, OidcOptions oidc, string scheme)
    {
        if (provided is not null && FindName(provided) is { } name && FindRole(provided, oidc) is { } role)
            return Create(name, role, scheme);
        return new ClaimsPrincipal(new ClaimsIdentity(scheme));
    }

    private static string? FindName(ClaimsPrincipal provided)
    {
        string? name = provided.FindFirstValue("preferred_username") ?? provided.FindFirstValue("sub");
        bool isUsable = name is not null && !name.Any(char.IsControl) && name != Actor.Policy.Name;
        return isUsable ? name : null;
    }

    private static Role? FindRole(ClaimsPrincipal provided, OidcOptions oidc)
    {
        var granted = provided.FindAll(oidc.RoleClaim).Select(claim => Words.Parse<Role>(claim.Value)).ToList();
        foreach (var role in RolesByPrecedence)
        {
            if (granted.Contains(role))
                return role;
        }

        return null;
    }
}
