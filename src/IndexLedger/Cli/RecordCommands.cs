using System.CommandLine;
using IndexLedger.Engine;
using IndexLedger.Ledger.Oversight;
using IndexLedger.Ledger.Storage;

namespace IndexLedger.Cli;

internal static class RecordCommands
{
    public static Command Build()
    {
        var command = new Command("record", "Keep records of methodology reviews, consultations and complaints.");
        command.Add(BuildList());
        foreach (var kind in Enum.GetValues<RecordKind>())
            command.Add(BuildKeep(kind));
        return command;
    }

    private static Command BuildList()
    {
        var index = Options.Text("--index", "ID", "Only this index's records.");
        var command = new Command("list", "List the records, and any methodology review that is overdue.") { index };
        return command.WithQuery(run => new OversightQuery(run.Get(index)));
    }

    private static Command BuildKeep(RecordKind kind)
    {
        var id = Options.IndexId();
        var text = Options.Text("--text", "TEXT", "What was said, found or decided.").Required();
        var on = Options.Date("--on", "The day on which it took place. [default: today]");
        var party = Options.Text("--party", "NAME", "Who complained, or who was consulted.");
        var follows = Options.Of<int?>("--follows", "N", "The number of the record that this one answers.");
        string name = Words.Name(kind).Replace('_', '-');
        string inWords = Words.Name(kind).Replace('_', ' ');
        var command = new Command(name, $"Record a {inWords}.") { id, text, on, party, follows };
        return command.WithAction(async run =>
        {
            var kept = await run.SendAsync<Recorded<int>>(actor => new KeepRecord(
                actor,
                Index: run.GetRequired(id),
                Kind: kind,
                Text: run.GetRequired(text),
                Date: run.Get(on),
                Party: run.Get(party),
                Follows: run.Get(follows)
            ));
            run.Notify($"Kept as record {kept.Result}.");
        });
    }
}
