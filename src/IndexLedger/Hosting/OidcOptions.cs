namespace IndexLedger.Hosting;

/// <summary>The OpenID provider whose users may call the service.</summary>
/// <param name="Audience">What a bearer token must be issued for.</param>
/// <param name="ClientId">Set where the console signs people in through the provider too.</param>
/// <param name="RoleClaim">The claim whose value is reader, operator, committee or admin.</param>
public sealed record OidcOptions(
    string Authority,
    string Audience,
    string? ClientId,
    string? ClientSecret,
    string RoleClaim
)
{
    /// <summary>The claim whose values are a reader's grants. Where there is none, readers are not limited.</summary>
    public string? LicenceClaim { get; init; }

    /// <summary>Only a provider on this machine may serve its keys without TLS.</summary>
    public bool RequiresHttps => !(Uri.TryCreate(Authority, UriKind.Absolute, out var address) && address.IsLoopback);

    /// <summary>A record would print its secret.</summary>
    public override string ToString() => Authority;
}
