using System.CommandLine;
using IndexLedger.Files.Input;

namespace IndexLedger.Cli;

/// <summary>The options that say how to read files.</summary>
internal sealed class ReadingOptions
{
    private readonly Dictionary<string, Option> options = ReadOptions.Fields.ToDictionary(
        field => field.Name,
        Option (field) =>
            field.Name == "map"
                ? new Option<string[]>("--map") { Description = field.Hint, HelpName = "OURS=THEIRS" }
                : Options.Text($"--{field.Name}", "TEXT", field.Hint)
    );

    /// <param name="except">A name that the command has for something else.</param>
    public Command AddTo(Command command, string? except = null)
    {
        if (except is not null)
            options.Remove(except);
        foreach (var option in options.Values)
            command.Options.Add(option);
        return command;
    }

    public ReadOptions Parse(Invocation run) =>
        UsageException.OnRefusal(() =>
            ReadOptions.Parse(name =>
                options.GetValueOrDefault(name) switch
                {
                    Option<string> one => run.Value(one),
                    Option<string[]> several => string.Join(',', run.Value(several) ?? []),
                    _ => null,
                }
            )
        );
}
