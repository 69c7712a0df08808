using IndexLedger.Ledger.Users;

namespace IndexLedger.Api.Requests;

/// <param name="Holder">The reader's name, the webhook's id, or a name for the folder.</param>
/// <param name="Indices">Left out for every index.</param>
/// <param name="LevelsOnly">Whether constituents are left out.</param>
/// <param name="Until">The last day, in UTC.</param>
public sealed record NewGrant(
    HolderKind Kind,
    string Holder,
    string[]? Indices = null,
    bool LevelsOnly = false,
    DateOnly? Until = null,
    string? Reason = null
);
