using System.CommandLine;
using IndexLedger.Files.Providers;
using IndexLedger.Ledger.Publishing;
using IndexLedger.Ledger.Shadowing;

namespace IndexLedger.Cli;

internal sealed class CompareCommand
{
    private const string Description =
        "Set an index against another, imported levels or a provider's files, and explain each break.";

    private readonly Argument<string> id = Options.IndexId();

    private readonly Option<string> with = Options
        .Text(
            "--with",
            "INDEX|SERIES|PATH",
            "An index, an imported series, or a file or folder of levels and constituents."
        )
        .Required();

    private readonly Option<string[]> constituents = Options.Of<string[]>(
        "--constituents",
        "PATH",
        "Their constituents, which show what the gap is made of."
    );
    private readonly Option<ReturnKind?> returnKind = Options.OptionalChoice<ReturnKind>(
        "--return",
        "The return type to compare. [default: price]"
    );
    private readonly Option<LocalDate?> from = Options.From();
    private readonly Option<LocalDate?> to = Options.To();
    private readonly Option<LocalDate?> on = Options.Date(
        "--on",
        "Give the causes of this day's gap, in place of the days."
    );
    private readonly Option<bool> breaks = Options.Flag("--breaks", "Only the days with a break.");
    private readonly Option<bool> rebase = Options.Flag("--rebase", "Scale their levels to ours on the first day.");

    private readonly Option<decimal?> tolerance = Options.Number(
        "--tolerance-bp",
        "BP",
        "A change of no more than this is no break. [default: their rounding, or their usual noise]"
    );

    private readonly FileReadOptions readOptions = new();

    public Command Build()
    {
        var command = new Command("compare", Description)
        {
            id,
            with,
            constituents,
            returnKind,
            from,
            to,
            on,
            breaks,
            rebase,
            tolerance,
        };
        readOptions.AddTo(command);
        return command.WithAction(RunAsync);
    }

    private async Task RunAsync(Invocation run)
    {
        var reading = await run.ReadAsync();
        string other = run.GetRequired(with);
        bool isPath = Path.Exists(other) && !await OtherSide.IsRecordedAsync(reading.View, other);
        string[] paths = [.. isPath ? [other] : Array.Empty<string>(), .. run.Get(constituents) ?? []];
        var query = new CompareQuery(run.GetRequired(id), isPath ? null : other)
        {
            Files =
                paths.Length > 0
                    ? ProviderFiles.Read(ProviderFiles.Find(paths), await readOptions.ReadAsync(run))
                    : null,
            Return = run.Get(returnKind) ?? ReturnKind.Price,
            From = run.Get(from),
            To = run.Get(to),
            On = run.Get(on),
            OnlyBreaks = run.Get(breaks),
            Rebases = run.Get(rebase),
            ToleranceBp = run.Get(tolerance),
        };
        run.Show(await reading.AskAsync(query));
    }
}
