using IndexLedger.Ledger.Users;

namespace IndexLedger.Api.Requests;

public sealed record NewUser(string Name, Role Role)
{
    /// <summary>Those for which a client submits baskets.</summary>
    public string[]? Indices { get; init; }
}
