using IndexLedger.Engine;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Queries;
using IndexLedger.Ledger.Storage;

namespace IndexLedger.Ledger.Users;

public sealed record AddUser(Actor Actor, string Name, Role Role);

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
        string name = command.Name.Trim(),
            key = UserDirectory.NewKey();
        if (
            name.Length is 0 or > LongestName
            || name.Any(char.IsControl)
            || name.Equals(Actor.Policy.Name, StringComparison.OrdinalIgnoreCase)
        )
        {
            throw new RefusalException(
                $"A user's name has 1 to {LongestName} characters on one line, and is not '{Actor.Policy.Name}'."
            );
        }

        return WriteAsync(
            command.Actor,
            ledger,
            new IssuedKey(name, command.Role, key),
            users =>
                users.Active(name) is { } taken
                    ? throw new RefusalException(
                        $"There is already a user {taken.Name}. To give a new key or role, revoke the user and add the name again."
                    )
                    : new UserAdded(name, command.Role, UserDirectory.HashOf(key)),
            cancellation
        );
    }

    public static Task<Recorded<string>> Handle(RevokeUser command, LedgerStore ledger, CancellationToken cancellation)
    {
        command.Actor.MustBe(Role.Admin, "revoke a user");
        UserText.Check(command.Reason, "reason");
        return WriteAsync(
            command.Actor,
            ledger,
            command.Name,
            users => new UserRevoked(
                (
                    users.Active(command.Name)
                    ?? throw new NotFoundException($"There is no user {command.Name} with a key.")
                ).Name,
                command.Reason
            ),
            cancellation
        );
    }

    private static Task<Recorded<T>> WriteAsync<T>(
        Actor actor,
        LedgerStore ledger,
        T result,
        Func<UserDirectory, object> decide,
        CancellationToken cancellation
    ) =>
        ledger.WriteAsync<T>(
            actor,
            async view =>
                new(result, [new(UserDirectory.Stream, decide(await UserDirectory.ReadAsync(view)))])
                {
                    Watches = [StreamRange.Only(UserDirectory.Stream)],
                },
            cancellation
        );
}

public sealed record UsersQuery : IQuery
{
    public async Task<Report> AnswerAsync(Reading reading)
    {
        reading.Actor.MustBe(Role.Admin, "list users");
        return Report.Of(
            "Users",
            (await UserDirectory.ReadAsync(reading.View)).All,
            ("name", Show.Text, user => user.Name),
            ("role", Show.Text, user => Words.Name(user.Role)),
            ("added_at", Show.Text, user => user.Added.RecordedAt),
            ("added_by", Show.Text, user => user.Added.Actor),
            ("revoked_at", Show.Text, user => user.Revoked?.RecordedAt)
        );
    }
}
