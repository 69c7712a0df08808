using System.CommandLine;
using IndexLedger.Engine;
using IndexLedger.Ledger.Audit;

namespace IndexLedger.Cli;

internal sealed class VerifyCommand
{
    private readonly Argument<string?> bundlePath = new("BUNDLE")
    {
        Description = "A bundle to verify in place of the ledger. It needs no database.",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private readonly Option<string[]> checkpointPaths = Options.Of<string[]>(
        "--checkpoint",
        "FILE",
        "A checkpoint to hold the chain against. May be repeated."
    );
    private readonly SignerOption signer = new();

    public Command Build()
    {
        var command = new Command("verify", "Check the hash chain, and replay everything published.")
        {
            bundlePath,
            checkpointPaths,
            signer.Option,
        };
        return command.WithAction(RunAsync);
    }

    private async Task RunAsync(Invocation run)
    {
        var checkpoints = ReadCheckpoints(run);
        var bundle = run.Get(bundlePath) is { } path ? signer.ReadCheckedBundle(run, path) : null;
        var verification = await run.Terminal.ShowProgressAsync("Verifying", async progress =>
        {
            if (bundle is not null)
                return await Evidence.VerifyAsync(bundle, checkpoints, progress, run.Cancellation);

            var reading = await run.ReadAsync();
            return await LedgerAudit.VerifyAsync(reading, checkpoints, progress);
        });

        foreach (var difference in verification.OtherEngine)
            run.Notify($"Not reproduced. {difference}");
        if (verification.Fault is not null)
            throw new RefusalException(verification.Summary());
        run.Terminal.Output.WriteLine(verification.Summary());
    }

    private List<Checkpoint> ReadCheckpoints(Invocation run)
    {
        string[] paths = run.Get(checkpointPaths) ?? [];
        var checkpoints = paths.Select(path => Checkpoint.Parse(File.ReadAllText(path), name: path)).ToList();
        foreach (var checkpoint in checkpoints)
            signer.Check(run, checkpoint.Signature, $"The checkpoint of position {checkpoint.Position}");
        return checkpoints;
    }
}
