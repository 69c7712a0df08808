using IndexLedger.Engine;
using IndexLedger.Ledger.Operations;

namespace IndexLedger.Ledger.Users;

public enum Role
{
    Reader,
    Operator,
    Committee,
    Admin,

    /// <summary>Submits baskets for its own indices, and can do nothing else.</summary>
    Client,
}

/// <summary>Who is acting.</summary>
/// <param name="OwnsDatabase">
/// True for someone who reaches the database directly and shows no key: an operator who may also manage users, and
/// never vote.
/// </param>
public sealed record Actor(string Name, Role Role, bool OwnsDatabase = false)
{
    /// <summary>Set where the caller named the write, so that it is carried out once.</summary>
    public RequestId? Request { get; init; }

    /// <summary>The stable ids that a sign-on provider gave; null for a key.</summary>
    public string[]? Ids { get; init; }

    /// <summary>Set for a reader who is limited to some of the ledger.</summary>
    internal Licence? Licence { get; init; }

    /// <summary>Acts where a rulebook's policy or the daily run does, and no person.</summary>
    public static Actor Policy { get; } = new("indexledger", Role.Operator);

    /// <summary>
    /// Anyone but a reader or a client. Only staff see what could move a market before it is announced.
    /// </summary>
    public bool IsStaff => Role is not (Role.Reader or Role.Client);

    public static Actor OperatingSystemUser(string name) => new(name, Role.Operator, OwnsDatabase: true);

    /// <summary>The reader behind a webhook or a folder.</summary>
    internal static Actor Subscriber(Licence? licence) => new("subscriber", Role.Reader) { Licence = licence };

    public Person AsPerson() => new(Name, Ids);

    /// <summary>An admin may do what an operator may. Only the committee votes, and it operates nothing.</summary>
    public bool Is(Role needed) =>
        needed switch
        {
            Role.Reader => Role != Role.Client,
            Role.Operator => Role is Role.Operator or Role.Admin,
            Role.Admin => Role is Role.Admin || OwnsDatabase,
            _ => Role == needed,
        };

    public void MustBeStaff(string doing)
    {
        if (!IsStaff)
        {
            throw new ForbiddenException(
                $"To {doing} takes the role operator, committee or admin; {Name} is a {Words.Name(Role)}."
            );
        }
    }

    public void MustBe(Role needed, string doing)
    {
        if (!Is(needed))
        {
            throw new ForbiddenException(
                $"To {doing} takes a key with the role {Words.Name(needed)}; {Name} is acting as {Words.Name(Role)}."
            );
        }
    }
}
