using System.CommandLine;

namespace IndexLedger.Cli;

/// <summary>The options that limit a reader, a webhook or a folder.</summary>
internal sealed class LicenceFlags(string indexDescription = "Limit it to this index. May be repeated.")
{
    private readonly Option<string[]> indices = Options.Of<string[]>("--index", "ID", indexDescription);
    private readonly Option<bool> levelsOnly = Options.Flag("--levels-only", "License levels, and no constituents.");
    private readonly Option<LocalDate?> until = Options.Date("--until", "The licence's last day, in UTC.");

    public Command AddTo(Command command)
    {
        command.Add(indices);
        command.Add(levelsOnly);
        command.Add(until);
        return command;
    }

    public (string[] Indices, bool LevelsOnly, LocalDate? Until) Read(Invocation run) =>
        (run.Get(indices) ?? [], run.Get(levelsOnly), run.Get(until));
}
