using IndexLedger.Engine;
using IndexLedger.Engine.Facts;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Users;

namespace IndexLedger.Ledger.Importing;

public static class WithdrawFactsHandler
{
    public static Task<Recorded<ImportResult>> Handle(
        WithdrawFacts command,
        LedgerStore ledger,
        Outbox outbox,
        CancellationToken cancellation
    )
    {
        command.Actor.MustBe(Role.Operator, "withdraw facts");
        UserText.Require(command.Reason, "reason");
        var recording = new Recording(command.Actor, [], command.Reason, command.DryRun, ledger.Clock);
        return ledger.WriteAsync(
            command.Actor,
            async view =>
            {
                var found = command.Selector is { } selector
                    ? await FindAsync(selector, command.All, view)
                    : await FindAsync(command.Stated ?? new([], []), view);
                return await recording.DecideAsync(
                    new(
                        new([], []),
                        found.ConvertAll(known => new Correction(known.Fact, null, known.Position)),
                        [],
                        0
                    ),
                    [],
                    view
                );
            },
            cancellation,
            outbox
        );
    }

    private static async Task<List<KnownFact>> FindAsync(FactSelector selector, bool all, LedgerView view)
    {
        // Folded across streams, since the withdrawal of a shipped closure lies in another stream than the closure.
        Dictionary<FactKey, KnownFact> known = [];
        await foreach (var recorded in view.Read(new(selector.Ranges, ByStream: true)))
        {
            foreach (
                var (key, fact) in FactEvents
                    .Changes(recorded.Data)
                    .Where(change => change.Key.Subject == selector.Subject)
            )
            {
                if (fact is null)
                    known.Remove(key);
                else
                    known[key] = new(fact, recorded.Position);
            }
        }
        List<KnownFact> found = [.. known.Values.Where(entry => selector.Matches(entry.Fact))];
        if (found.Count == 0)
        {
            throw new NotFoundException(
                $"The ledger holds no such fact among the {Words.Name(selector.Kind)} of {selector.Subject}."
            );
        }
        // A spell's end goes with its start.
        bool isOneSpell =
            found is [{ Fact: MemberAdded or MemberRemoved } one, var other]
            && (one.Fact.Key() with { Detail = "" }) == (other.Fact.Key() with { Detail = "" })
            && one.Fact.GetType() != other.Fact.GetType();
        return found.Count == 1 || all || isOneSpell
            ? found
            : throw new RefusalException(
                $"{found.Count} facts match: {Words.Some([.. found.Select(entry => entry.Fact.Topic())], 5)}. Narrow it with --date or --detail, or give --all."
            );
    }

    private static async Task<List<KnownFact>> FindAsync(FactSet stated, LedgerView view)
    {
        var wanted = stated.All().ToDictionary(fact => fact.Key());
        var found = await FactChanges
            .KnownByStreamAsync(view, [.. wanted.Values.Select(Streams.Of).Distinct().Select(StreamRange.Only)])
            .SelectMany(stream =>
                stream.Known.Where(entry => wanted.ContainsKey(entry.Key)).Select(entry => entry.Value)
            )
            .ToListAsync(view.Cancellation);
        var absent = wanted
            .Keys.Except(found.Select(known => known.Fact.Key()))
            .Select(key => wanted[key].Topic())
            .ToList();
        return absent.Count == 0
            ? found
            : throw new NotFoundException($"Nothing was withdrawn: the ledger does not hold {Words.Some(absent, 5)}.");
    }
}
