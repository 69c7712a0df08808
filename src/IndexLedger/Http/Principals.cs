using System.Security.Claims;
using System.Text.Json;
using IndexLedger.Engine;
using IndexLedger.Hosting;
using IndexLedger.Ledger;
using IndexLedger.Ledger.Users;

namespace IndexLedger.Http;

/// <summary>Converts between the ledger's actors and ASP.NET Core's principals.</summary>
internal static class Principals
{
    private const string NameClaim = "indexledger:name";
    private const string RoleClaim = "indexledger:role";
    private const string IdClaim = "indexledger:id";
    private const string KeyHashClaim = "indexledger:key";

    /// <summary>The grants that a provider gave, with spaces between.</summary>
    private const string LicenceClaim = "indexledger:licence";

    // Of several roles the committee's counts, since whoever votes must not also operate.
    private static readonly Role[] RolesByPrecedence = [Role.Committee, Role.Admin, Role.Operator, Role.Reader];

    /// <summary>Null where nobody with a role is signed in.</summary>
    public static Actor? FindActor(this ClaimsPrincipal user)
    {
        if (user.FindFirstValue(NameClaim) is not { } name)
            return null;

        var role = Words.Parse<Role>(user.FindFirstValue(RoleClaim) ?? "");
        string[] ids = [.. user.FindAll(IdClaim).Select(claim => claim.Value)];
        return role is null ? null : new Actor(name, role.Value) { Ids = ids.Length > 0 ? ids : null };
    }

    /// <summary>Null for someone who signed in through a provider.</summary>
    public static string? FindKeyHash(this ClaimsPrincipal user) => user.FindFirstValue(KeyHashClaim);

    /// <summary>Null where the provider sets no limits.</summary>
    public static Licence? FindProvidedLicence(this ClaimsPrincipal user)
    {
        if (user.FindFirstValue(LicenceClaim) is not { } grants)
            return null;
        try
        {
            return new Licence([
                .. grants.Split([' ', ','], StringSplitOptions.RemoveEmptyEntries).Select(Grant.Parse),
            ]);
        }
        catch (RefusalException refusal)
        {
            throw new ForbiddenException($"The licence from your sign-on cannot be read: {refusal.Message}");
        }
    }

    public static ClaimsPrincipal FromKey(User user, string scheme) =>
        Create(user.Name, user.Role, scheme, new Claim(KeyHashClaim, user.KeyHash));

    private static ClaimsPrincipal Create(string name, Role role, string scheme, params IEnumerable<Claim> otherClaims)
    {
        Claim[] claims = [new(NameClaim, name), new(RoleClaim, Words.Name(role)), .. otherClaims];
        return new ClaimsPrincipal(new ClaimsIdentity(claims, scheme, nameType: NameClaim, roleType: RoleClaim));
    }

    /// <summary>
    /// Takes just a name, the stable ids, one role and any licence from what an OpenID provider says, so that a token
    /// cannot bring claims of ours. Without the first three, the principal gets in nowhere.
    /// </summary>
    public static ClaimsPrincipal FromProvider(ClaimsPrincipal? provided, OidcOptions oidc, string scheme)
    {
        if (
            provided is not null
            && FindName(provided) is { } name
            && FindRole(provided, oidc) is { } role
            && FindIds(provided) is [_, ..] ids
        )
        {
            var claims = ids.ConvertAll(id => new Claim(IdClaim, id));
            if (role == Role.Reader && oidc.LicenceClaim is { } path)
                claims.Add(new Claim(LicenceClaim, string.Join(' ', FindValues(provided, path))));
            return Create(name, role, scheme, claims);
        }
        return new ClaimsPrincipal(new ClaimsIdentity(scheme));
    }

    private static string? FindName(ClaimsPrincipal provided)
    {
        string? name = provided.FindFirstValue("preferred_username") ?? provided.FindFirstValue("sub");
        bool isUsable = name is not null && !name.Any(char.IsControl) && name != Actor.Policy.Name;
        return isUsable ? name : null;
    }

    /// <summary>
    /// A subject is unique only at its issuer. Entra gives each application another, but one object id to all.
    /// </summary>
    private static List<string> FindIds(ClaimsPrincipal provided)
    {
        List<string> ids = [];
        if (provided.FindFirst("sub") is { } subject)
            ids.Add($"sub {subject.Issuer} {subject.Value}");
        if (provided.FindFirstValue("oid") is { } objectId)
            ids.Add($"oid {objectId}");
        return ids;
    }

    /// <summary>
    /// Those of the claim with that name; or else those within a claim, as in <c>realm_access.roles</c>.
    /// </summary>
    private static IEnumerable<string> FindValues(ClaimsPrincipal provided, string path) =>
        provided.Claims.SelectMany(claim =>
        {
            if (claim.Type == path)
                return [claim.Value];
            bool holdsIt = claim.ValueType == "JSON" && path.StartsWith($"{claim.Type}.", StringComparison.Ordinal);
            return holdsIt ? FindValues(JsonElement.Parse(claim.Value), path[(claim.Type.Length + 1)..]) : [];
        });

    /// <remarks>A member's name may have dots of its own, as a client's id does.</remarks>
    private static IEnumerable<string> FindValues(JsonElement value, string path) =>
        value.ValueKind switch
        {
            JsonValueKind.String when path.Length == 0 => [value.GetString() ?? ""],
            JsonValueKind.Array => value.EnumerateArray().SelectMany(item => FindValues(item, path)),
            JsonValueKind.Object => value
                .EnumerateObject()
                .Where(member => $"{path}.".StartsWith($"{member.Name}.", StringComparison.Ordinal))
                .SelectMany(member => FindValues(member.Value, path[member.Name.Length..].TrimStart('.'))),
            _ => [],
        };

    private static Role? FindRole(ClaimsPrincipal provided, OidcOptions oidc)
    {
        var granted = FindValues(provided, oidc.RoleClaim).Select(Words.Parse<Role>).ToList();
        foreach (var role in RolesByPrecedence)
        {
            if (granted.Contains(role))
                return role;
        }

        return null;
    }
}
