using System.CommandLine;
using IndexLedger.Files.Input;

namespace IndexLedger.Cli;

/// <summary>The command-line form of <see cref="ReadOptions"/>, which say how to read files.</summary>
/// <param name="except">A name that the command has for something else.</param>
internal sealed class FileReadOptions(string? except = null)
{
    private readonly Dictionary<string, Option> byName = ReadOptions
        .Fields.Where(field => field.Name != except)
        .ToDictionary(field => field.Name, field => CreateOption(field.Name, field.Hint));

    public void AddTo(Command command)
    {
        foreach (var option in byName.Values)
            command.Options.Add(option);
    }

    public ReadOptions Parse(Invocation run) =>
        UsageException.OnRefusal(() => ReadOptions.Parse(name => GetText(run, name)));

    private string? GetText(Invocation run, string name) =>
        byName.GetValueOrDefault(name) switch
        {
            Option<string> single => run.Get(single),
            Option<string[]> repeated => string.Join(',', run.Get(repeated) ?? []),
            _ => null,
        };

    private static Option CreateOption(string name, string description) =>
        name == "map"
            ? Options.Of<string[]>("--map", "OURS=THEIRS", description)
            : Options.Text($"--{name}", "TEXT", description);
}
