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
    public static Command Build() =>
        new("propose", "Propose a use of the committee's discretion. See also 'index amend' and 'index cease'.")
        {
            BuildMoveReview(),
            BuildSpecialRebalance(),
            BuildForceIn(),
            BuildForceOut(),
            BuildRemovalPrice(),
            BuildTreatment(),
            BuildRescind(),
        };

    public static Command BuildAmend()
    {
        var rulebook = Options.Text("--rulebook", "NAME|FILE", "The new rulebook.").Required();
        var from = Options.Date("--from", "The first day under it. It must not be published yet.").Required();
        var command = new Command("amend", "Propose another rulebook from a future date.") { rulebook, from };
        return command.WithProposal(run =>
        {
            string nameOrPath = run.GetRequired(rulebook);
            string yaml = RulebookFile.Load(nameOrPath).Text;
            return new Amendment(run.GetRequiredDate(from), Source: Path.GetFileName(nameOrPath), Rulebook: yaml);
        });
    }

    public static Command BuildCease()
    {
        var on = Options.Date("--on", "The last day with a level.").Required();
        var command = new Command("cease", "Propose to end an index.") { on };
        return command.WithProposal(run => new Cessation(run.GetRequiredDate(on)));
    }

    private static Command BuildMoveReview()
    {
        var on = CreateDayOption();
        var to = Options.Date("--to", "The new day of implementation.").Required();
        var reference = Options.Date(
            "--reference",
            "A new reference date, on which the review is held, or held again."
        );
        var command = new Command("move-review", "Move the review that is to be implemented on a day.")
        {
            on,
            to,
            reference,
        };
        return command.WithProposal(run =>
            Propose.Move(run.GetRequiredDate(on), run.GetRequiredDate(to), run.Get(reference))
        );
    }

    private static Command BuildSpecialRebalance()
    {
        var on = CreateDayOption();
        var reference = Options.Date("--reference", "The day whose data it uses. [default: the same day]");
        const string Description = "Hold an extra review, implemented at a day's close.";
        var command = new Command("special-rebalance", Description) { on, reference };
        return command.WithProposal(run =>
        {
            var implementation = run.GetRequiredDate(on);
            var referenceDate = run.Get(reference) ?? implementation;
            return new SpecialRebalance(referenceDate, implementation);
        });
    }

    private static Command BuildForceIn()
    {
        var security = CreateSecurityOption();
        var on = CreateDayOption();
        var weight = Options.Number("--weight", "FRACTION", "The weight at which it joins. [default: the average]");
        var until = CreateUntilOption();
        const string Description = "Add a security before a day's open, and keep it at reviews.";
        var command = new Command("force-in", Description) { security, on, weight, until };
        return command.WithProposal(run => new Forcing(
            Date: run.GetRequiredDate(on),
            Security: run.GetRequired(security),
            In: true,
            Weight: run.Get(weight),
            Until: run.Get(until)
        ));
    }

    private static Command BuildForceOut()
    {
        var security = CreateSecurityOption();
        var on = CreateDayOption();
        var until = CreateUntilOption();
        const string Description = "Remove a security before a day's open, and keep it out at reviews.";
        var command = new Command("force-out", Description) { security, on, until };
        return command.WithProposal(run => new Forcing(
            Date: run.GetRequiredDate(on),
            Security: run.GetRequired(security),
            In: false,
            Until: run.Get(until)
        ));
    }

    private static Command BuildRemovalPrice()
    {
        var security = CreateSecurityOption();
        var on = CreateDayOption();
        var price = Options.Number("--price", "PRICE", "The price, which may be 0.").Required();
        const string Description = "Remove a security before a day's open, at a set price.";
        var command = new Command("removal-price", Description) { security, on, price };
        return command.WithProposal(run => new RemovalPrice(
            Date: run.GetRequiredDate(on),
            Security: run.GetRequired(security),
            Price: run.GetRequired(price).GetValueOrDefault()
        ));
    }

    private static Command BuildTreatment()
    {
        var security = CreateSecurityOption();
        var on = CreateDayOption();
        var type = Options.Choice<ActionType>("--type", "The action's type.").Required();
        var choice = Options
            .Text("--as", "CHOICE", "The treatment, as a rulebook names it, such as adjust_price.")
            .Required();
        const string Description = "Treat one corporate action, named by its ex-date, in another way.";
        var command = new Command("treatment", Description) { security, on, type, choice };
        return command.WithProposal(run => new ActionTreatment(
            Date: run.GetRequiredDate(on),
            Security: run.GetRequired(security),
            Type: run.GetRequired(type),
            Choice: run.GetRequired(choice)
        ));
    }

    private static Command BuildRescind()
    {
        var adoptedBy = Options.Of<int>("--case", "N", "The case that adopted the ruling.").Required();
        const string Description = "Take back an adopted ruling that has not yet taken effect.";
        var command = new Command("rescind", Description) { adoptedBy };
        return command.WithProposal(run => Propose.Rescind(run.GetRequired(adoptedBy)));
    }

    private static Option<string> CreateSecurityOption() =>
        Options.Text("--security", "ID", "The security.").Required();

    private static Option<LocalDate?> CreateDayOption() =>
        Options.Date("--on", "The day. It must not be published yet.").Required();

    private static Option<LocalDate?> CreateUntilOption() =>
        Options.Date(
            "--until",
            "The last reference date at which reviews are held to it. [default: until another ruling]"
        );

    /// <summary>
    /// Adds the index and the options that every proposal has, and makes the command propose its ruling.
    /// </summary>
    private static Command WithProposal(this Command command, Func<Invocation, Ruling> createRuling)
    {
        var id = Options.IndexId();
        var reason = Options.Reason("Why the committee should agree.");
        var announce = Options.Date(
            "--announce",
            "Readers see it once this day is published. [default: once it is approved]"
        );
        var dryRun = Options.Flag("--dry-run", "Show the simulated effect, and record nothing.");
        command.Add(id);
        command.Add(reason);
        command.Add(announce);
        command.Add(dryRun);
        return command.WithAction(async run =>
        {
            var ruling = createRuling(run);
            var recorded = await run.SendWithProgressAsync<Recorded<Proposed>>("Simulating", actor => new Propose(
                actor,
                Index: run.GetRequired(id),
                Ruling: ruling,
                Reason: run.GetRequired(reason),
                DryRun: run.Get(dryRun),
                Announce: run.Get(announce)
            ));
            ShowOutcome(run, recorded.Result);
        });
    }

    private static void ShowOutcome(Invocation run, Proposed proposed)
    {
        CaseOutput.ShowDays(run, CaseQuery.Effect(proposed.Proposal));
        if (proposed.Case is not { } number)
        {
            run.Notify("Dry run: nothing was recorded.");
            return;
        }

        string approval = $"indexledger case approve {number} --reason TEXT --key KEY";
        run.Notify($"Opened case {number}. Another person adopts it with: {approval}");
    }
}
