using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Audit;

namespace IndexLedger.Hosting;

/// <summary>How one node of the service runs.</summary>
public sealed record ServiceOptions(SigningKey SigningKey)
{
    public const string DefaultUrls = "http://127.0.0.1:5080";

    public string Urls { get; init; } = DefaultUrls;

    /// <summary>Whether each day is published as its data arrives.</summary>
    public bool DailyRun { get; init; } = true;

    /// <summary>A folder whose files are imported as they arrive.</summary>
    public string? Inbox { get; init; }

    /// <summary>A folder to which subscriber files are written.</summary>
    public string? Files { get; init; }

    /// <summary>A folder below which each licensed folder gets its subscriber files.</summary>
    public string? Folders { get; init; }

    internal Format FilesFormat { get; init; } = Format.Csv;

    public OidcOptions? Oidc { get; init; }

    /// <summary>For each user, and each address that has not signed in. Twice as many may come in a burst.</summary>
    public int RequestsPerSecond { get; init; } = 100;

    public long MostUploadBytes { get; init; } = 256 << 20;

    /// <summary>Whether every page says that the data is simulated.</summary>
    public bool IsDemo { get; init; }

    /// <summary>The time of live levels, where a simulated day is played; null for the real time.</summary>
    internal IClock? MarketClock { get; init; }

    /// <summary>How often the caller of an open stream is authorised again.</summary>
    internal TimeSpan StreamCheckInterval { get; init; } = TimeSpan.FromSeconds(10);
}
