using IndexLedger.Ledger.Users;

namespace IndexLedger.Api.Requests;

/// <param name="Holder">The reader's name, the webhook's id, or the folder's name.</param>
/// <param name="Indices">Left out for all that it holds.</param>
public sealed record LicenceEnding(HolderKind Kind, string Holder, string[]? Indices = null, string? Reason = null);
