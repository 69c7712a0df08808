using System.CommandLine;
using IndexLedger.Engine;
using IndexLedger.Ledger.Oversight;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Users;

namespace IndexLedger.Cli;

internal static class PeopleCommands
{
    public static IEnumerable<Command> Build() => [User(), Record()];

    private static Command User()
    {
        Argument<string> name = new("NAME") { Description = "The person or program." };
        var role = Options.Choice<Role>("--role", "What the key allows.", required: true);
        var reason = Options.Text("--reason", "TEXT", "Why.");
        return new("user", "Users, their roles and their keys.")
        {
            new Command("add", "Add a user, and print the key. It is shown this once.") { name, role }.Does(async run =>
                Console.WriteLine(
                    (
                        await run.SendAsync<Recorded<IssuedKey>>(actor => new AddUser(
                            actor,
                            run.Required(name),
                            run.Value(role)
                        ))
                    )
                        .Result
                        .Key
                )
            ),
            new Command("revoke", "End a user's key at once.") { name, reason }.Does(async run =>
                Terminal.Say(
                    $"Revoked the key of {(await run.SendAsync<Recorded<string>>(actor => new RevokeUser(actor, run.Required(name), run.Value(reason)))).Result}."
                )
            ),
            new Command("list", "List the users.").Answers(_ => new UsersQuery()),
        };
    }

    private static Command Record()
    {
        var id = Options.IndexId();
        var text = Options.Text("--text", "TEXT", "What was said, found or decided.", required: true);
        var on = Options.Date("--on", "The day on which it took place. [default: today]");
        var party = Options.Text("--party", "NAME", "Who complained, or who was consulted.");
        Option<int?> follows = new("--follows")
        {
            Description = "The number of the record that this one answers.",
            HelpName = "N",
        };
        var index = Options.Text("--index", "ID", "Only this index's records.");
        Command record = new("record", "Keep records of methodology reviews, consultations and complaints.")
        {
            new Command("list", "List the records, and any methodology review that is overdue.") { index }.Answers(
                run => new OversightQuery(run.Value(index))
            ),
        };
        foreach (var kind in Enum.GetValues<RecordKind>())
        {
            record.Add(
                new Command(Words.Name(kind).Replace('_', '-'), $"Record a {Words.Name(kind).Replace('_', ' ')}.")
                {
                    id,
                    text,
                    on,
                    party,
                    follows,
                }.Does(async run =>
                {
                    var kept = await run.SendAsync<Recorded<int>>(actor => new KeepRecord(
                        actor,
                        run.Required(id),
                        kind,
                        run.Required(text),
                        run.Value(on),
                        run.Value(party),
                        run.Value(follows)
                    ));
                    Terminal.Say($"Kept as record {kept.Result}.");
                })
            );
        }
        return record;
    }
}
