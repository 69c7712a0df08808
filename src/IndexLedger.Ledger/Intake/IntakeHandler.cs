using IndexLedger.Engine;
using IndexLedger.Engine.Facts;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Importing;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Publishing;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Users;

namespace IndexLedger.Ledger.Intake;

public static class IntakeHandler
{
    private static readonly FactKind[] KindsThatNoLevelMisses =
    [
        FactKind.Actions,
        FactKind.Shares,
        FactKind.Members,
        FactKind.Baskets,
    ];

    public static Task<Recorded<FilesReceived>> Handle(
        ReceiveFiles command,
        LedgerStore ledger,
        CancellationToken cancellation
    ) => ledger.WriteAsync(Actor.Policy, view => ReceiveAsync(command, view, ledger.Clock), cancellation);

    public static Task<Recorded<int>> Handle(RefuseFiles command, LedgerStore ledger, CancellationToken cancellation) =>
        ledger.WriteAsync(Actor.Policy, view => RefuseAsync(command, view), cancellation);

    public static Task<Recorded<ImportResult>> Handle(
        SettleInboxItem command,
        LedgerStore ledger,
        Outbox outbox,
        CancellationToken cancellation
    )
    {
        command.Actor.MustBe(Role.Operator, "settle an inbox item");
        if (!command.DryRun)
            UserText.Require(command.Reason, "reason");
        return ledger.WriteAsync(command.Actor, view => SettleAsync(command, view, ledger.Clock), cancellation, outbox);
    }

    private static async Task<Decision<FilesReceived>> ReceiveAsync(ReceiveFiles command, LedgerView view, IClock clock)
    {
        var input = await SecurityNames.IdentifyAsync(command.Input, view);
        if (await Cancellations.FindAsync(input, view) is [var cancellation, ..])
        {
            throw new RefusalException(
                $"It cancels {cancellation.Was.Topic()}, which takes a reason. Import it with --reason."
            );
        }

        var facts = await MemberLists.WithDeparturesAsync(input, view);
        var recording = new Recording(Actor.Policy, input.Files, reason: null, dryRun: false, clock);
        var sorting = new RowSorting(command.Doubt is null ? facts : FactSet.Of([]), recording, view);
        var changes = await sorting.RunAsync();
        var findings = await ImportChecks.RunAsync(changes, view);
        var import = await recording.DecideAsync(changes, findings, view);

        var waiting = command.Doubt is null ? sorting.Waiting : [.. facts.All()];
        var seen = waiting.Count > 0 ? await InboxItem.RowsSeenAsync(view) : [];
        Fact[] setAside = [.. waiting.Where(fact => !seen.Contains(fact))];
        List<PendingEvent> events = [.. import.Events];
        if (setAside.Length > 0)
        {
            var item = new RowsSetAside([.. input.Files], command.Doubt ?? sorting.Reason, setAside)
            {
                Replaced = sorting.Replaced is [] ? null : [.. sorting.Replaced],
            };
            events.Add(new PendingEvent(await InboxItem.NextStreamAsync(view), item));
        }

        var received = new FilesReceived(import.Result.Added, findings.Count, setAside.Length);
        return new Decision<FilesReceived>(received, command.DryRun ? [] : events)
        {
            Watches = [.. import.Watches, StreamRange.Under(Streams.Inbox)],
            ConflictsWith = import.ConflictsWith,
        };
    }

    /// <returns>The item's number.</returns>
    private static async Task<Decision<int>> RefuseAsync(RefuseFiles command, LedgerView view)
    {
        var open = await InboxItem.OpenAsync(view);
        var same = open.Find(item =>
            item.Supplier == command.Supplier
            && item.Files.SequenceEqual(command.Files)
            && item.Reason == command.Reason
        );
        if (same is not null)
            return new Decision<int>(same.Number, Events: []);

        var refused = new FilesRefused(command.Supplier, command.Files, command.Reason);
        if (command.Surveys.Any(survey => survey.Kinds.Overlaps(KindsThatNoLevelMisses)))
        {
            var master = await SecurityNames.LoadMasterAsync(view);
            var named = (await ConstituentsAsync(view)).Where(id =>
                command.Surveys.Any(survey => survey.MayName(master.NamesOf(id)))
            );
            refused = refused with { Ids = [.. named] };
        }

        string stream = await InboxItem.NextStreamAsync(view);
        return new Decision<int>(InboxItem.NumberOf(stream), [new PendingEvent(stream, refused)])
        {
            Watches = [StreamRange.Under(Streams.Inbox)],
        };
    }

    private static async Task<SortedSet<string>> ConstituentsAsync(LedgerView view)
    {
        SortedSet<string> ids = new(StringComparer.Ordinal);
        foreach (var index in await IndexRecord.AllAsync(view))
        {
            var state = await History.StateAsync(view, index.Id);
            ids.UnionWith(state.Basket.Holdings.Select(holding => holding.Id));
            if (index.Terms.RulebookOn(state.Date).FollowedBaskets is { } baskets)
                ids.Add(baskets);
        }

        return ids;
    }

    private static async Task<Decision<ImportResult>> SettleAsync(
        SettleInboxItem command,
        LedgerView view,
        IClock clock
    )
    {
        var item = await InboxItem.GetAsync(view, command.Number);
        if (command.Accepts && item.IsRefusal)
        {
            throw new RefusalException(
                $"Item {item.Number} is a refused file, with no rows to accept. Send it again, or dismiss it."
            );
        }

        var recording = new Recording(command.Actor, item.FilesRead, command.Reason, command.DryRun, clock);
        var changes = await FactComparison.FindChangesAsync(FactSet.Of(command.Accepts ? item.Rows : []), view);
        var import = await recording.DecideAsync(changes, await ImportChecks.RunAsync(changes, view), view);
        if (command.DryRun)
            return import;

        var closed = new PendingEvent(
            InboxItem.StreamOf(item.Number),
            new InboxItemClosed(command.Accepts, command.Reason)
        );
        return import with
        {
            Events = [.. import.Events, closed],
            Watches = [.. import.Watches, StreamRange.Under(Streams.Inbox)],
        };
    }
}
