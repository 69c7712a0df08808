using System.CommandLine;
using IndexLedger.Engine;
using IndexLedger.Files.Reports;
using IndexLedger.Files.Rulebooks;

namespace IndexLedger.Cli;

internal static class RulebookCommands
{
    public static Command Build()
    {
        Argument<string> name = new("NAME") { Description = "A shipped rulebook, or the path of a YAML file." };
        Argument<string> file = new("FILE") { Description = "A YAML rulebook." };
        return new("rulebook", "List, read and check rulebooks.")
        {
            new Command("list", "List the shipped rulebooks.").Does(run => run.Show(RulebookReports.Shipped())),
            new Command("show", "Print a rulebook in full, with every default, and the inputs that it needs.")
            {
                name,
            }.Does(run =>
            {
                var rulebook = RulebookFile.Load(run.Required(name));
                if (run.Format == Format.Table)
                    Console.Write(RulebookReports.Annotated(rulebook));
                else
                    run.Show(RulebookReports.Inputs(rulebook.Rulebook));
            }),
            new Command("check", "Check a rulebook file, and name the line of each mistake.") { file }.Does(run =>
            {
                var rulebook = RulebookFile.Load(run.Required(file)).Rulebook;
                Terminal.Say(
                    $"{run.Required(file)} is a valid rulebook, {(rulebook.IsDerived ? $"of a series derived from {rulebook.Underlying}" : $"with {Words.Count(rulebook.Versions.Count, "version")}")}."
                );
                run.Show(RulebookReports.Inputs(rulebook));
            }),
        };
    }
}
