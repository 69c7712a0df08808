using IndexLedger.Ledger.Audit;

namespace IndexLedger.Hosting;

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
    public override string ToString() => Authority;
}

public sealed record ServiceOptions(SigningKey SigningKey)
{
    public const int MostRowsPerPage = 10_000;
    public const long MostBodyBytes = 1 << 20;

    public string Urls { get; init; } = "http://127.0.0.1:5080";
    public bool DailyRun { get; init; } = true;

    /// <summary>A folder whose files are imported as they arrive.</summary>
    public string? Inbox { get; init; }

    /// <summary>A folder to which subscriber files are written.</summary>
    public string? Files { get; init; }

    public OidcOptions? Oidc { get; init; }

    /// <summary>For each user, and for each address that has not signed in. Twice as many may come in a burst.</summary>
    public int RequestsPerSecond { get; init; } = 100;

    public long MostUploadBytes { get; init; } = 256 << 20;

    /// <summary>Whether every page says that the data is simulated.</summary>
    public bool IsDemo { get; init; }
}
