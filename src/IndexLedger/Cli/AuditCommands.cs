using System.CommandLine;
using IndexLedger.Engine;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Audit;
using IndexLedger.Ledger.Storage;

namespace IndexLedger.Cli;

internal static class AuditCommands
{
    private const int TableRows = 100;

    private static readonly Option<string> Out = Options.Text("--out", "FILE", "The file to write.", required: true);
    private static readonly Option<string> Signer = Options.Parsed(
        "--signer",
        "FINGERPRINT",
        "Accept only what this key signed.",
        text =>
            text.Length > 0
                ? text
                : throw new RefusalException("The fingerprint is empty. The command that signed printed it.")
    );

    public static IEnumerable<Command> Build()
    {
        var index = Options.Text("--index", "ID", "Only this index. [default: the whole ledger]");
        var from = Options.Date("--from", "The first day of the period.");
        var to = Options.Date("--to", "The last day of the period.");
        Argument<string> file = new("FILE") { Description = "A file written by 'backup'." };
        return
        [
            new("audit", "The trail, evidence bundles and signed checkpoints.")
            {
                Log(),
                new Command(
                    "export",
                    "Write one signed bundle of rulebooks, inputs, determinations and decisions, with a report."
                )
                {
                    Out,
                    index,
                    from,
                    to,
                    GlobalOptions.SigningKey,
                }.Does(run => ExportAsync(run, new(run.Value(index), run.Value(from), run.Value(to)))),
                new Command("checkpoint", "Sign the head of the hash chain, to keep outside the ledger.")
                {
                    Out,
                    GlobalOptions.SigningKey,
                }.Does(async run =>
                {
                    var checkpoint = await Checkpoint.TakeAsync(await run.ReadAsync(), run.SigningKey);
                    await File.WriteAllTextAsync(run.Required(Out), checkpoint.ToJson() + "\n", run.Cancellation);
                    Terminal.Say(
                        $"Wrote a checkpoint of position {checkpoint.Position}, signed by {checkpoint.Signature.Fingerprint()}. Keep it where the ledger's owner cannot change it."
                    );
                }),
            },
            Verify(),
            new Command("backup", "Write the whole ledger to one signed file.") { Out, GlobalOptions.SigningKey }.Does(
                run => ExportAsync(run, new())
            ),
            new Command("restore", "Fill an empty ledger from a backup, keeping positions, times and hashes.")
            {
                file,
                Signer,
            }.Does(async run =>
            {
                var bundle = ReadBundle(run, run.Required(file));
                Terminal.Say(
                    $"Restored the ledger to position {(await run.SendLongAsync<Restored>("Restoring", actor => new RestoreLedger(actor, bundle))).Position}."
                );
            }),
        ];
    }

    private static Command Log()
    {
        var index = Options.Text("--index", "ID", "An index's events, and the corrections that raised its cases.");
        var security = Options.Text("--security", "ID", "What was said of this security.");
        var actor = Options.Text("--actor", "NAME", "What this user did.");
        var kind = Options.Text(
            "--kind",
            "KIND",
            "fact, determination, decision, correction, or a type such as level_published."
        );
        var from = Options.Parsed<Instant?>(
            "--from",
            "DATE|INSTANT",
            "Recorded then or later. A date is in UTC.",
            text => KnownAt.StartOf(text)
        );
        var to = Options.Parsed<Instant?>("--to", "DATE|INSTANT", "Recorded then or earlier.", text =>
            KnownAt.EndOf(text)
        );
        var text = Options.Text("--text", "WORDS", "Sentences that hold these words.");
        var last = Options.Count(
            "--last",
            $"Only the latest so many. [default: {TableRows} in a table; all otherwise]"
        );
        return new Command("log", "What happened, who did it and when, in plain sentences.")
        {
            index,
            security,
            actor,
            kind,
            from,
            to,
            text,
            last,
        }.Answers(run => new AuditLogQuery(
            run.Value(index),
            run.Value(security),
            run.Value(actor),
            run.Value(kind),
            run.Value(from),
            run.Value(to),
            run.Value(text),
            run.Value(last) ?? (run.Format == Format.Table ? TableRows : null)
        ));
    }

    private static async Task ExportAsync(Invocation run, Scope scope)
    {
        var reading = await run.ReadAsync();
        var (manifest, signer) = await ProgressBars.RunAsync("Exporting", progress =>
            Evidence.ExportAsync(reading, scope, run.Required(Out), run.SigningKey, progress)
        );
        Terminal.Say(
            $"Wrote {run.Required(Out)}: {scope.Index ?? "the whole ledger"} at position {manifest.Position}, signed by {signer}."
        );
    }

    private static Command Verify()
    {
        Argument<string?> bundle = new("BUNDLE")
        {
            Description = "A bundle to verify in place of the ledger. It needs no database.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        Option<string[]> checkpoints = new("--checkpoint")
        {
            Description = "A checkpoint to hold the chain against. May be repeated.",
            HelpName = "FILE",
        };
        return new Command("verify", "Check the hash chain, and replay everything published.")
        {
            bundle,
            checkpoints,
            Signer,
        }.Does(async run =>
        {
            var heads = (run.Value(checkpoints) ?? [])
                .Select(path => Checkpoint.Parse(File.ReadAllText(path), path))
                .ToList();
            foreach (var head in heads)
                CheckSigner(run, head.Signature, $"The checkpoint of position {head.Position}");
            var given = run.Value(bundle) is { } path ? ReadBundle(run, path) : null;
            var result = await ProgressBars.RunAsync("Verifying", async progress =>
                await (
                    given is null
                        ? LedgerAudit.VerifyAsync(await run.ReadAsync(), heads, progress)
                        : Evidence.VerifyAsync(given, heads, progress, run.Cancellation)
                )
            );

            foreach (var other in result.OtherEngine)
                Terminal.Say($"Not reproduced. {other}");
            if (result.Fault is not null)
                throw new RefusalException(result.Summary());
            Console.WriteLine(result.Summary());
        });
    }

    private static Bundle ReadBundle(Invocation run, string path)
    {
        var bundle = Bundle.Read(path);
        CheckSigner(run, bundle.Signature, path);
        return bundle;
    }

    private static void CheckSigner(Invocation run, Signature signature, string what)
    {
        signature.MustBeBy(run.Value(Signer), what);
        Terminal.Say(
            $"{what} is signed by {signature.Fingerprint()}.{(run.Value(Signer) is null ? " Check that against the administrator's fingerprint, or give it as --signer." : "")}"
        );
    }
}
