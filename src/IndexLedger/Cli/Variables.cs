using IndexLedger.Hosting;

namespace IndexLedger.Cli;

/// <summary>The environment variables that commands read. An empty one counts as unset.</summary>
internal static class Variables
{
    public static string? Database => Read("INDEXLEDGER_DATABASE");

    public static string? DataFolder => Read("INDEXLEDGER_DATA");

    public static string? Key => Read("INDEXLEDGER_KEY");

    public static string? SigningKey => Read("INDEXLEDGER_SIGNING_KEY");

    // These have no options: a secret on a command line is there for every user of the machine to read.
    public static OidcOptions? ReadOidc()
    {
        if (Read("INDEXLEDGER_OIDC_AUTHORITY") is not { } authority)
            return null;
        if (Read("INDEXLEDGER_OIDC_AUDIENCE") is not { } audience)
            throw new UsageException("INDEXLEDGER_OIDC_AUTHORITY needs INDEXLEDGER_OIDC_AUDIENCE beside it.");

        return new OidcOptions(
            Authority: authority,
            Audience: audience,
            ClientId: Read("INDEXLEDGER_OIDC_CLIENT_ID"),
            ClientSecret: Read("INDEXLEDGER_OIDC_CLIENT_SECRET"),
            RoleClaim: Read("INDEXLEDGER_OIDC_ROLE_CLAIM") ?? "roles"
        )
        {
            LicenceClaim = Read("INDEXLEDGER_OIDC_LICENCE_CLAIM"),
        };
    }

    private static string? Read(string name)
    {
        string? value = Environment.GetEnvironmentVariable(name);
        return string.IsNullOrEmpty(value) ? null : value;
    }
}
