using System.CommandLine;
using IndexLedger.Engine;
using IndexLedger.Files.Input;
using IndexLedger.Ledger.Intake;
using IndexLedger.Ledger.Queries;
using IndexLedger.Ledger.Storage;

namespace IndexLedger.Cli;

internal static class BasketCommands
{
    public static Command Build() =>
        new("basket", "Supplied baskets. An operator records them with 'import'.")
        {
            BuildList(),
            BuildShow(),
            BuildSubmit(),
        };

    private static Command BuildList() =>
        new Command("list", "List the baskets, with their dates.").WithQuery(_ => new BasketsQuery());

    private static Command BuildShow()
    {
        var name = new Argument<string>("NAME") { Description = "The basket." };
        var on = Options.Date("--on", "The day after whose close it holds. [default: the latest]");
        var command = new Command("show", "The lines of one basket.") { name, on };
        return command.WithQuery(run => new BasketsQuery(run.GetRequired(name), run.Get(on) ?? Dates.End));
    }

    private static Command BuildSubmit()
    {
        var id = Options.IndexId();
        var paths = new Argument<string[]>("FILE")
        {
            Description = "Baskets, or a fund's holdings.",
            Arity = ArgumentArity.OneOrMore,
        };
        var readOptions = new FileReadOptions(except: "universe");
        var command = new Command(
            "submit",
            "Send baskets for an index, for an operator to accept. A client's key can do only this."
        )
        {
            id,
            paths,
        };
        readOptions.AddTo(command);
        return command.WithAction(async run =>
        {
            run.AdmitsClients = true;
            var files = InputFile.Find(run.GetRequired(paths));
            var options = readOptions.Parse(run);
            var (submitted, _) = await run.SendAsync<Recorded<BasketsSubmitted>>(actor => new SubmitBaskets(
                actor,
                run.GetRequired(id),
                files,
                options
            ));
            foreach (string line in submitted.Notes.Concat(submitted.Baskets).Concat(submitted.Findings))
                run.Notify($"  {line}");

            run.Notify($"Submitted as inbox item {submitted.Item}. It counts once an operator accepts it.");
        });
    }
}
