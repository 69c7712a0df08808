using System.CommandLine;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Governance;
using IndexLedger.Files.Rulebooks;
using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Storage;

namespace IndexLedger.Cli;

/// <summary>The committee's discretion. Each command opens a case, which a second person approves.</summary>
internal static class ProposalCommands
{
    public static Command Amend()
    {
        var rulebook = Options.Text("--rulebook", "NAME|FILE", "The new rulebook.", required: true);
        var from = Options.Date("--from", "The first day under it. It must not be published yet.", required: true);
        return Proposal("amend", "Propose another rulebook from a future date.", [rulebook, from], run => new Amendment(
            run.Day(from),
            Path.GetFileName(run.Required(rulebook)),
            RulebookFile.Load(run.Required(rulebook)).Text
        ));
    }

    public static Command Cease()
    {
        var on = Options.Date("--on", "The last day with a level.", required: true);
        return Proposal("cease", "Propose to end an index.", [on], run => new Cessation(run.Day(on)));
    }

    public static Command Build()
    {
        var security = Options.Text("--security", "ID", "The security.", required: true);
        var on = Options.Date("--on", "The day. It must not be published yet.", required: true);
        var to = Options.Date("--to", "The new day of implementation.", required: true);
        var reference = Options.Date("--reference", "The day whose data it uses. [default: the same day]");
        var until = Options.Date(
            "--until",
            "The last reference date at which reviews are held to it. [default: until another ruling]"
        );
        var weight = Options.Number("--weight", "FRACTION", "The weight at which it joins. [default: the average]");
        var price = Options.Number("--price", "PRICE", "The price, which may be 0.", required: true);
        var type = Options.Choice<ActionType>("--type", "The action's type.", required: true);
        var choice = Options.Text(
            "--as",
            "CHOICE",
            "The treatment, as a rulebook names it, such as adjust_price.",
            required: true
        );
        Option<int> adopted = new("--case")
        {
            Description = "The case that adopted the ruling.",
            HelpName = "N",
            Required = true,
        };
        return new("propose", "Propose a use of the committee's discretion. See also 'index amend' and 'index cease'.")
        {
            Proposal("move-review", "Move the review that is to be implemented on a day.", [on, to], run =>
                Propose.Move(run.Day(on), run.Day(to))
            ),
            Proposal(
                "special-rebalance",
                "Hold an extra review, implemented at a day's close.",
                [on, reference],
                run => new SpecialRebalance(run.Value(reference) ?? run.Day(on), run.Day(on))
            ),
            Proposal(
                "force-in",
                "Add a security before a day's open, and keep it at reviews.",
                [security, on, weight, until],
                run => new Forcing(run.Day(on), run.Required(security), In: true, run.Value(weight), run.Value(until))
            ),
            Proposal(
                "force-out",
                "Remove a security before a day's open, and keep it out at reviews.",
                [security, on, until],
                run => new Forcing(run.Day(on), run.Required(security), In: false, Until: run.Value(until))
            ),
            Proposal(
                "removal-price",
                "Remove a security before a day's open, at a set price.",
                [security, on, price],
                run => new RemovalPrice(run.Day(on), run.Required(security), run.Value(price) ?? 0)
            ),
            Proposal(
                "treatment",
                "Treat one corporate action, named by its ex-date, in another way.",
                [security, on, type, choice],
                run => new ActionTreatment(run.Day(on), run.Required(security), run.Value(type), run.Required(choice))
            ),
            Proposal("rescind", "Take back an adopted ruling that has not yet taken effect.", [adopted], run =>
                Propose.Rescind(run.Required(adopted))
            ),
        };
    }

    private static Command Proposal(string name, string description, Option[] options, Func<Invocation, Ruling> ruling)
    {
        var id = Options.IndexId();
        var reason = Options.Reason("Why the committee should agree.");
        var dryRun = Options.Flag("--dry-run", "Show the simulated effect, and record nothing.");
        var announce = Options.Date(
            "--announce",
            "Readers see it once this day is published. [default: once it is approved]"
        );
        Command command = new(name, description) { id };
        foreach (var option in options.Concat([reason, announce, dryRun]))
            command.Options.Add(option);
        return command.Does(async run =>
        {
            var asked = ruling(run);
            var (number, proposal) = (
                await run.SendLongAsync<Recorded<Proposed>>("Simulating", actor => new Propose(
                    actor,
                    run.Required(id),
                    asked,
                    run.Required(reason),
                    run.Value(dryRun),
                    run.Value(announce)
                ))
            ).Result;
            CaseCommands.ShowDays(run, CaseQuery.Effect(proposal));
            Terminal.Say(
                number is null
                    ? "Dry run: nothing was recorded."
                    : $"Opened case {number}. Another person adopts it with: indexledger case approve {number} --reason TEXT --key KEY"
            );
        });
    }
}
