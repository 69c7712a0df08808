using System.CommandLine;
using IndexLedger.Ledger.Audit;
using IndexLedger.Ledger.Storage;

namespace IndexLedger.Cli;

internal static class AuditCommands
{
    private const int LogRowsInTable = 100;

    public static Command Build() =>
        new("audit", "The trail, evidence bundles and signed checkpoints.")
        {
            BuildLog(),
            BuildExport(),
            BuildCheckpoint(),
        };

    public static Option<string> CreateOutOption() => Options.Text("--out", "FILE", "The file to write.").Required();

    public static async Task ExportAsync(Invocation run, Scope scope, string path, SigningKey key)
    {
        var reading = await run.ReadAsync();
        var (manifest, signer) = await run.Terminal.ShowProgressAsync("Exporting", progress =>
            Evidence.ExportAsync(reading, scope, path, key, progress)
        );
        string content = scope.Index ?? "the whole ledger";
        run.Notify($"Wrote {path}: {content} at position {manifest.Position}, signed by {signer}.");
    }

    private static Command BuildLog()
    {
        var index = Options.Text("--index", "ID", "An index's events, and the corrections that raised its cases.");
        var security = Options.Text("--security", "ID", "What was said of this security.");
        var actor = Options.Text("--actor", "NAME", "What this user did.");
        var kind = Options.Text(
            "--kind",
            "KIND",
            "fact, determination, decision, correction, or a type such as level_published."
        );
        var from = CreateBoundOption("--from", "Recorded then or later. A date is in UTC.", KnownAt.StartOf);
        var to = CreateBoundOption("--to", "Recorded then or earlier.", KnownAt.EndOf);
        var text = Options.Text("--text", "WORDS", "Sentences that hold these words.");
        var last = Options.Count(
            "--last",
            $"Only the latest so many. [default: {LogRowsInTable} in a table; all otherwise]"
        );
        var command = new Command("log", "What happened, who did it and when, in plain sentences.")
        {
            index,
            security,
            actor,
            kind,
            from,
            to,
            text,
            last,
        };
        return command.WithQuery(run =>
        {
            int? usualLimit = run.ShowsTables ? LogRowsInTable : null;
            return new AuditLogQuery(
                Index: run.Get(index),
                Security: run.Get(security),
                Actor: run.Get(actor),
                Kind: run.Get(kind),
                From: run.Get(from),
                To: run.Get(to),
                Text: run.Get(text),
                Last: run.Get(last) ?? usualLimit
            );
        });
    }

    private static Option<Instant?> CreateBoundOption(string name, string description, Func<string, Instant> parse) =>
        Options.Parsed<Instant?>(name, "DATE|INSTANT", description, text => parse(text));

    private static Command BuildExport()
    {
        var file = CreateOutOption();
        var index = Options.Text("--index", "ID", "Only this index. [default: the whole ledger]");
        var from = Options.Date("--from", "The first day of the period.");
        var to = Options.Date("--to", "The last day of the period.");
        var signingKey = Options.SigningKey();
        const string Description =
            "Write one signed bundle of rulebooks, inputs, determinations and decisions, with a report.";
        var command = new Command("export", Description) { file, index, from, to, signingKey };
        return command.WithAction(run =>
        {
            var scope = new Scope(run.Get(index), From: run.Get(from), To: run.Get(to));
            return ExportAsync(run, scope, run.GetRequired(file), run.LocateSigningKey(signingKey));
        });
    }

    private static Command BuildCheckpoint()
    {
        var file = CreateOutOption();
        var signingKey = Options.SigningKey();
        var command = new Command("checkpoint", "Sign the head of the hash chain, to keep outside the ledger.")
        {
            file,
            signingKey,
        };
        return command.WithAction(async run =>
        {
            var reading = await run.ReadAsync();
            var checkpoint = await Checkpoint.TakeAsync(reading, run.LocateSigningKey(signingKey));
            await File.WriteAllTextAsync(run.GetRequired(file), checkpoint.ToJson() + "\n", run.Cancellation);

            string signer = checkpoint.Signature.Fingerprint();
            run.Notify(
                $"Wrote a checkpoint of position {checkpoint.Position}, signed by {signer}. "
                    + "Keep it where the ledger's owner cannot change it."
            );
        });
    }
}
