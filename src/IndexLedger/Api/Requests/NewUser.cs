using IndexLedger.Ledger.Users;

namespace IndexLedger.Api.Requests;

public sealed record NewUser(string Name, Role Role)
{
    /// <summary>Those that a reader is limited to, or for which a client submits baskets.</summary>
    public string[]? Indices { get; init; }

    /// <summary>For a reader: no constituents.</summary>
    public bool LevelsOnly { get; init; }

    /// <summary>For a reader: the licence's last day, in UTC.</summary>
    public DateOnly? Until { get; init; }
}
