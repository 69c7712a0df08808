using System.CommandLine;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Users;

namespace IndexLedger.Cli;

internal static class UserCommands
{
    public static Command Build() =>
        new("user", "Users, their roles and their keys.") { BuildAdd(), BuildRevoke(), BuildList() };

    private static Argument<string> CreateNameArgument() => new("NAME") { Description = "The person or program." };

    private static Command BuildAdd()
    {
        var name = CreateNameArgument();
        var role = Options.Choice<Role>("--role", "What the key allows.").Required();
        var flags = new LicenceFlags(
            "Limit a reader to this index, or let a client submit its baskets. May be repeated."
        );
        var command = new Command("add", "Add a user, and print the key. It is shown this once.") { name, role };
        return flags
            .AddTo(command)
            .WithAction(async run =>
            {
                string user = run.GetRequired(name);
                var (indices, levelsOnly, until) = flags.Read(run);
                var issued = await run.SendAsync<Recorded<IssuedKey>>(actor => new AddUser(actor, user, run.Get(role))
                {
                    Indices = indices,
                    LevelsOnly = levelsOnly,
                    Until = until,
                });
                run.Terminal.Output.WriteLine(issued.Result.Key);
            });
    }

    private static Command BuildRevoke()
    {
        var name = CreateNameArgument();
        var reason = Options.Text("--reason", "TEXT", "Why.");
        var command = new Command("revoke", "End a user's key at once.") { name, reason };
        return command.WithAction(async run =>
        {
            string user = run.GetRequired(name);
            var revoked = await run.SendAsync<Recorded<string>>(actor => new RevokeUser(actor, user, run.Get(reason)));
            run.Notify($"Revoked the key of {revoked.Result}.");
        });
    }

    private static Command BuildList() => new Command("list", "List the users.").WithQuery(_ => new UsersQuery());
}
