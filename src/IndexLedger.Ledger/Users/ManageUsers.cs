using IndexLedger.Engine;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Storage;

namespace IndexLedger.Ledger.Users;

public sealed record AddUser(Actor Actor, string Name, Role Role)
{
    /// <summary>Those that a reader is limited to, or for which a client may submit baskets.</summary>
    public IReadOnlyList<string> Indices { get; init; } = [];

    /// <summary>For a reader: no constituents.</summary>
    public bool LevelsOnly { get; init; }

    /// <summary>For a reader: the licence's last day.</summary>
    public LocalDate? Until { get; init; }
}

/// <summary>The only time that a key is seen.</summary>
public sealed record IssuedKey(string Name, Role Role, string Key)
{
    public override string ToString() => $"a key for {Name}";
}

/// <summary>Ends a user's key at once. Adding the name again gives a new one.</summary>
public sealed record RevokeUser(Actor Actor, string Name, string? Reason = null);

public static class ManageUsersHandler
{
    private const int LongestName = 100;

    public static Task<Recorded<IssuedKey>> Handle(AddUser command, LedgerStore ledger, CancellationToken cancellation)
    {
        command.Actor.MustBe(Role.Admin, "add a user");
        string name = command.Name.Trim();
        CheckName(name);
        var issued = new IssuedKey(name, command.Role, UserDirectory.NewKey());
        return ledger.WriteAsync(command.Actor, view => AddAsync(issued, command, ledger, view), cancellation);
    }

    public static Task<Recorded<string>> Handle(RevokeUser command, LedgerStore ledger, CancellationToken cancellation)
    {
        command.Actor.MustBe(Role.Admin, "revoke a user");
        UserText.Check(command.Reason, "reason");
        return ledger.WriteAsync(command.Actor, view => RevokeAsync(command, view), cancellation);
    }

    private static void CheckName(string name)
    {
        bool isOneShortLine = name.Length is > 0 and <= LongestName && !name.Any(char.IsControl);
        bool isReserved = name.Equals(Actor.Policy.Name, StringComparison.OrdinalIgnoreCase);
        if (isOneShortLine && !isReserved)
            return;
        throw new RefusalException(
            $"A user's name has 1 to {LongestName} characters on one line, and is not '{Actor.Policy.Name}'."
        );
    }

    private static async Task<Decision<IssuedKey>> AddAsync(
        IssuedKey issued,
        AddUser command,
        LedgerStore ledger,
        LedgerView view
    )
    {
        bool isClient = command.Role == Role.Client;
        var grants = GrantsOf(command);
        foreach (string id in isClient ? command.Indices : [])
            await Licences.CheckIndexAsync(id, view);

        var users = await UserDirectory.ReadAsync(view);
        if (users.Active(issued.Name) is { } existing)
        {
            throw new RefusalException(
                $"There is already a user {existing.Name}. "
                    + "To give a new key or role, revoke the user and add the name again."
            );
        }

        var added = new UserAdded(issued.Name, issued.Role, UserDirectory.HashOf(issued.Key))
        {
            ByOwner = command.Actor.OwnsDatabase,
            Person = command.Actor.Ids,
            Indices = isClient ? [.. command.Indices.Distinct()] : null,
        };
        var licence = await Licences.FirstAsync(new Holder(HolderKind.User, issued.Name), grants, ledger, view);
        var decision = Decide(issued, added);
        return decision with { Events = [.. decision.Events, .. licence] };
    }

    /// <returns>Null for all but a limited reader.</returns>
    private static Grant[]? GrantsOf(AddUser command)
    {
        bool isClient = command.Role == Role.Client;
        if (isClient && command.Indices.Count == 0)
            throw new RefusalException("A client is given the indices for which it submits baskets.");

        var grants = Grant.IfLimited(isClient ? [] : command.Indices, command.LevelsOnly, command.Until);
        return grants is null || command.Role == Role.Reader
            ? grants
            : throw new RefusalException("Only a reader can be limited by a licence.");
    }

    private static async Task<Decision<string>> RevokeAsync(RevokeUser command, LedgerView view)
    {
        var users = await UserDirectory.ReadAsync(view);
        if (users.Active(command.Name) is not { } user)
            throw new NotFoundException($"There is no user {command.Name} with a key.");
        return Decide(command.Name, new UserRevoked(user.Name, command.Reason));
    }

    private static Decision<T> Decide<T>(T result, object change) =>
        new(result, [new PendingEvent(UserDirectory.Stream, change)])
        {
            Watches = [StreamRange.Only(UserDirectory.Stream)],
        };
}
