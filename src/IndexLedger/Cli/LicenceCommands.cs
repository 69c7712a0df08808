using System.CommandLine;
using IndexLedger.Engine;
using IndexLedger.Ledger.Licensing;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Users;

namespace IndexLedger.Cli;

internal static class LicenceCommands
{
    public static Command Build() =>
        new("licence", "What each reader, webhook and folder may have.") { BuildGrant(), BuildEnd(), BuildList() };

    private static Command BuildGrant()
    {
        var (kind, name, reason) = CreateCommonSymbols();
        var flags = new LicenceFlags("The index. May be repeated. [default: every index]");
        const string Description = "Grant indices. A holder that had no licence is from then on limited to them.";
        var command = flags.AddTo(new Command("grant", Description) { kind, name, reason });
        return command.WithAction(async run =>
        {
            var (indices, levelsOnly, until) = flags.Read(run);
            var holder = HolderOf(run, kind, name);
            var granted = await run.SendAsync<Recorded<string>>(actor => new GrantLicence(
                actor,
                holder,
                Grant.For(indices, levelsOnly, until),
                run.Get(reason)
            ));
            run.Notify(granted.Result);
        });
    }

    private static Command BuildEnd()
    {
        var (kind, name, reason) = CreateCommonSymbols();
        var indices = Options.Of<string[]>("--index", "ID", "The index. May be repeated. [default: all that it holds]");
        var command = new Command("end", "End grants at once.") { kind, name, indices, reason };
        return command.WithAction(async run =>
        {
            var holder = HolderOf(run, kind, name);
            var ended = await run.SendAsync<Recorded<string>>(actor => new EndLicence(
                actor,
                holder,
                run.Get(indices) ?? [],
                run.Get(reason)
            ));
            run.Notify(ended.Result);
        });
    }

    private static Command BuildList()
    {
        var on = Options.Date("--on", "Who held what on this day, in UTC. [default: now]");
        var index = Options.Text("--index", "ID", "Only those who hold this index.");
        var command = new Command("list", "List who holds what.") { on, index };
        return command.WithQuery(run => new LicencesQuery(run.Get(on), run.Get(index)));
    }

    private static (Argument<string> Kind, Argument<string> Name, Option<string> Reason) CreateCommonSymbols() =>
        (
            new("KIND") { Description = "user, webhook or folder." },
            new("NAME") { Description = "The reader's name, the webhook's id, or a name for the folder." },
            Options.Text("--reason", "TEXT", "Why, such as a contract's number.")
        );

    private static Holder HolderOf(Invocation run, Argument<string> kind, Argument<string> name) =>
        new(UsageException.OnRefusal(() => Words.Choose<HolderKind>(run.GetRequired(kind))), run.GetRequired(name));
}
