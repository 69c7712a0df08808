using System.CommandLine;
using IndexLedger.Files.Reports;
using IndexLedger.Files.Rulebooks;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Publishing;
using IndexLedger.Ledger.Queries;
using IndexLedger.Ledger.Storage;

namespace IndexLedger.Cli;

internal static class IndexCommands
{
    private const int MostNoticesShown = 3;

    public static IEnumerable<Command> Build() =>
        [
            new("index", "Create, list, amend and cease indices.")
            {
                Create(),
                new Command("list", "List the indices, with their latest levels.").Answers(_ => new IndexListQuery()),
                Rulebook(),
                ProposalCommands.Amend(),
                ProposalCommands.Cease(),
            },
            Calculate(),
        ];

    public static async Task CalculateAsync(Invocation run, IReadOnlyList<string>? ids, LocalDate? through)
    {
        var indices = (
            await run.SendLongAsync<Calculated>("Calculating", actor => new CalculateIndices(actor, ids, through))
        ).Indices;
        run.Show(
            Report.Of(
                "Published",
                indices,
                ("index", Show.Text, index => index.Id),
                ("new_days", Show.Whole, index => index.Days),
                ("through", Show.Text, index => index.Through),
                ("price_return", Show.Level, index => index.Levels?.PriceReturn),
                ("total_return", Show.Level, index => index.Levels?.TotalReturn),
                ("net_return", Show.Level, index => index.Levels?.NetReturn),
                ("back_tested", indices.Any(index => index.BackTested) ? Show.Text : Show.Hidden, index =>
                    index.BackTested
                ),
                ("stopped", indices.Any(index => index.Stop is not null) ? Show.Text : Show.Hidden, index =>
                    index.Stop is not null
                )
            )
        );

        foreach (var index in indices)
        {
            string[] notices = [.. index.Notices.Select(notice => notice.Text).Distinct()];
            foreach (string notice in notices.TakeLast(MostNoticesShown))
                Terminal.Say($"Notice for {index.Id}: {notice}");
            if (notices.Length > MostNoticesShown)
            {
                Terminal.Say(
                    $"'indexledger notices {index.Id}' shows {notices.Length - MostNoticesShown} earlier notices."
                );
            }
        }
        foreach (var index in indices.Where(index => index.Stop is not null))
        {
            Terminal.Say($"{index.Id} stopped. {index.Stop}");
            run.ExitCode = ExitCode.Refused;
        }
    }

    private static Command Rulebook()
    {
        var id = Options.IndexId();
        var on = Options.Date("--on", "The day. [default: the last one published]");
        return new Command("rulebook", "Print the rulebook in force for an index, as the ledger holds it.")
        {
            id,
            on,
        }.Does(async run =>
            Console.Write(await (await run.ReadAsync()).RulebookAsync(run.Required(id), run.Value(on)))
        );
    }

    private static Command Create()
    {
        var id = Options.IndexId();
        var rulebook = Options.Text(
            "--rulebook",
            "NAME|FILE",
            "A shipped rulebook (see 'rulebook list') or a YAML file.",
            required: true
        );
        var universe = Options.Text(
            "--universe",
            "NAME",
            "Overrides the rulebook's universe. index:ID means another index's constituents. For a derived series, its underlying index."
        );
        universe.Aliases.Add("--underlying");
        var baseDate = Options.Date("--base-date", "Overrides the rulebook's base date.");
        var baseValue = Options.Number("--base-value", "LEVEL", "Overrides the rulebook's base value.");
        return new Command("create", "Define an index. The ledger keeps its own copy of the rulebook.")
        {
            id,
            rulebook,
            universe,
            baseDate,
            baseValue,
        }.Does(async run =>
        {
            var file = RulebookFile
                .Load(run.Required(rulebook))
                .With(run.Value(universe), run.Value(baseDate), run.Value(baseValue));
            var (index, position) = await run.SendAsync<Recorded<IndexReady>>(actor => new CreateIndex(
                actor,
                run.Required(id),
                Path.GetFileName(run.Required(rulebook)),
                file
            ));
            foreach (string note in index.Notes)
                Terminal.Say(note);
            Terminal.Say(
                $"Created {index.Id}, with base date {index.BaseDate:R}, at position {position}. Next: indexledger calculate {index.Id}"
            );
        });
    }

    private static Command Calculate()
    {
        Argument<string[]> ids = new("ID") { Description = "The indices.", Arity = ArgumentArity.ZeroOrMore };
        var all = Options.Flag("--all", "Every index.");
        var through = Options.Date("--through", "The last day to publish. [default: as far as prices reach]");
        return new Command("calculate", "Publish every day not yet published.") { ids, all, through }.Does(run =>
            run.Value(ids) is [_, ..] == run.Value(all)
                ? throw new UsageException("Name the indices to calculate, or give --all.")
                : CalculateAsync(run, run.Value(all) ? null : run.Value(ids), run.Value(through))
        );
    }
}
