using System.CommandLine;
using IndexLedger.Files.Rulebooks;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Queries;
using IndexLedger.Ledger.Storage;

namespace IndexLedger.Cli;

internal static class IndexCommands
{
    public static Command Build() =>
        new("index", "Create, list, amend and cease indices.")
        {
            BuildCreate(),
            BuildList(),
            BuildRulebook(),
            ProposalCommands.BuildAmend(),
            ProposalCommands.BuildCease(),
        };

    private static Command BuildCreate()
    {
        var id = Options.IndexId();
        var rulebook = Options
            .Text("--rulebook", "NAME|FILE", "A shipped rulebook (see 'rulebook list') or a YAML file.")
            .Required();
        var universe = Options.Text(
            "--universe",
            "NAME",
            "Overrides the rulebook's universe. index:ID means another index's constituents. "
                + "For a derived series, its underlying index."
        );
        universe.Aliases.Add("--underlying");
        var baseDate = Options.Date("--base-date", "Overrides the rulebook's base date.");
        var baseValue = Options.Number("--base-value", "LEVEL", "Overrides the rulebook's base value.");
        const string Description = "Define an index. The ledger keeps its own copy of the rulebook.";
        var command = new Command("create", Description) { id, rulebook, universe, baseDate, baseValue };
        return command.WithAction(run =>
        {
            string nameOrPath = run.GetRequired(rulebook);
            var file = RulebookFile.Load(nameOrPath).With(run.Get(universe), run.Get(baseDate), run.Get(baseValue));
            return CreateAsync(run, run.GetRequired(id), source: Path.GetFileName(nameOrPath), file);
        });
    }

    private static async Task CreateAsync(Invocation run, string id, string source, RulebookFile rulebook)
    {
        var created = await run.SendAsync<Recorded<IndexReady>>(actor => new CreateIndex(actor, id, source, rulebook));
        var index = created.Result;
        foreach (string note in index.Notes)
            run.Notify(note);
        run.Notify(
            $"Created {index.Id}, with base date {index.BaseDate:R}, at position {created.Position}. "
                + $"Next: indexledger calculate {index.Id}"
        );
    }

    private static Command BuildList()
    {
        var command = new Command("list", "List the indices, with their latest levels.");
        return command.WithQuery(_ => new IndexListQuery());
    }

    private static Command BuildRulebook()
    {
        var id = Options.IndexId();
        var on = Options.OnOrLastPublished();
        const string Description = "Print the rulebook in force for an index, as the ledger holds it.";
        var command = new Command("rulebook", Description) { id, on };
        return command.WithAction(async run =>
        {
            var reading = await run.ReadAsync();
            string yaml = await reading.RulebookAsync(run.GetRequired(id), run.Get(on));
            run.Terminal.Output.Write(yaml);
        });
    }
}
