using System.CommandLine;
using IndexLedger.Engine;
using IndexLedger.Ledger.Storage;

namespace IndexLedger.Cli;

internal static class LedgerCommands
{
    public static IEnumerable<Command> Build() =>
        [
            new Command("position", "Print the ledger's latest position, to use with --known-at later.").Does(
                async run => Console.WriteLine((await run.ReadAsync()).View.Position)
            ),
            new Command("rebuild", "Drop and rebuild every projection from the events.").Does(async run =>
            {
                var rebuilt = await run.SendLongAsync<Rebuilt>("Rebuilding", actor => new RebuildProjections(actor));
                Terminal.Say(
                    $"Rebuilt the projections from {Words.Count(rebuilt.Events, "event")}, at position {rebuilt.Position}."
                );
            }),
        ];
}
