using IndexLedger.Engine;
using IndexLedger.Ledger.Events;

namespace IndexLedger.Ledger.Users;

public enum HolderKind
{
    User,
    Webhook,
    Folder,
}

/// <summary>Who or what holds a licence.</summary>
/// <param name="Name">For a webhook, its id.</param>
public sealed record Holder(HolderKind Kind, string Name)
{
    public override string ToString() => $"the {Words.Name(Kind)} {Name}";
}

/// <param name="Grants">All that it holds from now on, in place of any before.</param>
internal sealed record LicenceSet(Holder Holder, Grant[] Grants, string? Reason) : IDescribedEvent
{
    public string Describe(Stamp stamp)
    {
        string reason = Reason is null ? "" : $" Reason: {Reason}";
        return $"From now on, {Holder} holds {new Licence(Grants).Describe()}.{reason}";
    }
}
