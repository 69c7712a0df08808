using System.CommandLine;
using IndexLedger.Engine;
using IndexLedger.Ledger.Audit;
using IndexLedger.Ledger.Storage;

namespace IndexLedger.Cli;

/// <summary>The commands that deal with the ledger as a whole.</summary>
internal static class LedgerCommands
{
    public static IEnumerable<Command> Build() => [BuildBackup(), BuildRestore(), BuildPosition(), BuildRebuild()];

    private static Command BuildBackup()
    {
        var file = AuditCommands.CreateOutOption();
        var signingKey = Options.SigningKey();
        var command = new Command("backup", "Write the whole ledger to one signed file.") { file, signingKey };
        return command.WithAction(run =>
        {
            var everything = new Scope();
            return AuditCommands.ExportAsync(run, everything, run.GetRequired(file), run.LocateSigningKey(signingKey));
        });
    }

    private static Command BuildRestore()
    {
        var file = new Argument<string>("FILE") { Description = "A file written by 'backup'." };
        var signer = new SignerOption();
        const string Description = "Fill an empty ledger from a backup, keeping positions, times and hashes.";
        var command = new Command("restore", Description) { file, signer.Option };
        return command.WithAction(async run =>
        {
            var bundle = signer.ReadCheckedBundle(run, run.GetRequired(file));
            var restored = await RestoreAsync(run, bundle);
            run.Notify($"Restored the ledger to position {restored.Position}.");
        });
    }

    private static Task<Restored> RestoreAsync(Invocation run, Bundle bundle) =>
        run.SendWithProgressAsync<Restored>("Restoring", actor => new RestoreLedger(actor, bundle));

    private static Command BuildPosition()
    {
        var command = new Command("position", "Print the ledger's latest position, to use with --known-at later.");
        return command.WithAction(async run =>
        {
            var reading = await run.ReadAsync();
            run.Terminal.Output.WriteLine(reading.View.Position);
        });
    }

    private static Command BuildRebuild()
    {
        var command = new Command("rebuild", "Drop and rebuild every projection from the events.");
        return command.WithAction(async run =>
        {
            var rebuilt = await RebuildAsync(run);
            string events = Words.Count(rebuilt.Events, "event");
            run.Notify($"Rebuilt the projections from {events}, at position {rebuilt.Position}.");
        });
    }

    private static Task<Rebuilt> RebuildAsync(Invocation run) =>
        run.SendWithProgressAsync<Rebuilt>("Rebuilding", actor => new RebuildProjections(actor));
}
