using System.CommandLine;
using IndexLedger.Files.Rulebooks;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Queries;
using IndexLedger.Ledger.Storage;

namespace IndexLedger.Cli;

internal static class IndexCommands
{
    public static Command Build() =>
        new("index", "Create, list, amend, cease, retire and tie indices.")
        {
            BuildCreate(),
            BuildList(),
            BuildRulebook(),
            ProposalCommands.BuildAmend(),
            ProposalCommands.BuildCease(),
            BuildRetire(),
            TieCommands.BuildTie(),
            TieCommands.BuildUntie(),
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
        var name = Options.Text("--name", "TEXT", "Overrides the rulebook's name.");
        var launchDate = Options.Date(
            "--launch-date",
            "Earlier days are marked back-tested. [default: the rulebook's, or else today]"
        );
        var replace = Options.Flag("--replace", "Retire the index with this id first, if it never published.");
        var dryRun = Options.Flag("--dry-run", "Show the first review, and record nothing.");
        const string Description = "Define an index. The ledger keeps its own copy of the rulebook.";
        var command = new Command("create", Description)
        {
            id,
            rulebook,
            universe,
            baseDate,
            baseValue,
            name,
            launchDate,
            replace,
            dryRun,
        };
        var takeOver = new TakeOverFlags();
        takeOver.AddTo(command);
        return command.WithAction(async run =>
        {
            string nameOrPath = run.GetRequired(rulebook);
            var file = takeOver
                .Parse(run)
                .ApplyTo(RulebookFile.Load(nameOrPath))
                .With(run.Get(universe), run.Get(baseDate), run.Get(baseValue));
            var (index, position) = await run.SendAsync<Recorded<IndexReady>>(actor => new CreateIndex(
                actor,
                run.GetRequired(id),
                Source: Path.GetFileName(nameOrPath),
                file
            )
            {
                Name = run.Get(name),
                LaunchDate = run.Get(launchDate),
                Replaces = run.Get(replace),
                DryRun = run.Get(dryRun),
            });
            ShowCreation(run, index, run.Get(dryRun) ? null : position);
        });
    }

    /// <param name="position">Null for a dry run.</param>
    private static void ShowCreation(Invocation run, IndexReady index, long? position)
    {
        if (index.FirstReview is { } review)
            run.Show(review.ToReport(index.Id));
        foreach (string note in index.Notes)
            run.Notify(note);
        if (index.LaunchDate > index.BaseDate)
            run.Notify($"Days before the launch date, {index.LaunchDate:R}, are marked back-tested.");

        string subject = $"{index.Id}, with base date {index.BaseDate:R}";
        if (position is null)
        {
            run.Notify(
                $"Nothing was recorded. Without --dry-run, this {(index.Replaces ? "replaces" : "creates")} {subject}."
            );
            return;
        }
        string done = index.Replaces ? "Replaced" : "Created";
        run.Notify($"{done} {subject}, at position {position}. Next: indexledger calculate {index.Id}");
    }

    private static Command BuildRetire()
    {
        var id = Options.IndexId();
        var reason = Options.Text("--reason", "TEXT", "For the audit trail.");
        const string Description = "Take away an index that never published, and free its id.";
        var command = new Command("retire", Description) { id, reason };
        return command.WithAction(async run =>
        {
            var (retired, position) = await run.SendAsync<Recorded<string>>(actor => new RetireIndex(
                actor,
                run.GetRequired(id),
                run.Get(reason)
            ));
            run.Notify($"Retired {retired}, at position {position}. Its id is free, and the audit trail keeps it.");
        });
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
