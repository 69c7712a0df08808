using IndexLedger.Engine;
using IndexLedger.Engine.Facts;
using IndexLedger.Files.Input;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Importing;

namespace IndexLedger.Ledger.Intake;

/// <summary>Something from the inbox that waits for an operator: refused files, or rows that need a reason.</summary>
public sealed record InboxItem(int Number, Stamp Stamp, string Supplier, string[] Files, string Reason)
{
    /// <summary>Those that still differ from the ledger. Empty for refused files.</summary>
    public IReadOnlyList<Fact> Rows { get; private init; } = [];

    public bool IsRefusal => Rows.Count == 0;

    public string Summary =>
        IsRefusal || IsSubmission
            ? $"{Words.Some(Files)} from {Supplier}: {Reason}"
            : $"{Words.Count(Rows.Count, "row")} of {Words.Some(Files)} from {Supplier}. {Reason}";

    /// <summary>Whether its rows are baskets that a client submitted.</summary>
    public bool IsSubmission { get; private init; }

    internal FileRead[] FilesRead { get; private init; } = [];

    /// <summary>The constituents that a refused file names.</summary>
    internal string[] Ids { get; private init; } = [];

    /// <summary>The recorded actions that its rows would move to another day.</summary>
    internal Fact[] Replaced { get; private init; } = [];

    /// <summary>In order of number. An item ends when it is settled, or when what it lacked has come.</summary>
    public static async Task<List<InboxItem>> OpenAsync(LedgerView view)
    {
        var events = await view.ListCachedAsync(StreamRange.Under(Streams.Inbox));
        List<InboxItem> open = [];
        foreach (var stream in events.GroupBy(recorded => recorded.Stamp.Stream).Where(stream => stream.Count() == 1))
        {
            var opening = stream.First();
            var item = opening.Data switch
            {
                FilesRefused refused => await OfRefusalAsync(refused, opening.Stamp, view),
                RowsSetAside rows => await OfRowsAsync(
                    WithoutResubmitted(rows, opening.Position, events),
                    opening.Stamp,
                    view
                ),
                _ => null,
            };
            if (item is not null)
                open.Add(item);
        }

        return open;
    }

    public static async Task<InboxItem> GetAsync(LedgerView view, int number)
    {
        var open = await OpenAsync(view);
        return open.Find(item => item.Number == number)
            ?? throw new NotFoundException(
                $"No inbox item {number} waits. 'indexledger inbox list' shows those that do."
            );
    }

    internal static int NumberOf(string stream) => int.Parse(stream.AsSpan(Streams.Inbox.Length));

    internal static string StreamOf(int number) => $"{Streams.Inbox}{number:000000}";

    internal static async Task<string> NextStreamAsync(LedgerView view)
    {
        var last = await view.LastAsync(StreamRange.Under(Streams.Inbox));
        return StreamOf(last is null ? 1 : NumberOf(last.Stamp.Stream) + 1);
    }

    /// <summary>The rows that wait, or that were dismissed. A vendor may send the same again every evening.</summary>
    internal static async Task<HashSet<Fact>> RowsSeenAsync(LedgerView view)
    {
        var events = await view.ListCachedAsync(StreamRange.Under(Streams.Inbox));
        var unaccepted = events
            .GroupBy(recorded => recorded.Stamp.Stream)
            .Where(stream => stream.Last().Data is not InboxItemClosed { Accepted: true });
        return
        [
            .. unaccepted.Select(stream => stream.First().Data).OfType<RowsSetAside>().SelectMany(rows => rows.Facts),
        ];
    }

    /// <summary>Accepting an earlier submission must not undo a later one.</summary>
    private static RowsSetAside WithoutResubmitted(RowsSetAside rows, long position, IReadOnlyList<RecordedEvent> inbox)
    {
        if (!rows.IsSubmission)
            return rows;

        var later = inbox
            .Where(recorded => recorded.Position > position)
            .Select(recorded => recorded.Data)
            .OfType<RowsSetAside>();
        var resubmitted = later
            .Where(other => other.IsSubmission)
            .SelectMany(other => other.Facts)
            .Select(fact => fact.Key());
        return rows with { Facts = [.. rows.Facts.ExceptBy(resubmitted, fact => fact.Key())] };
    }

    private static async Task<InboxItem?> OfRefusalAsync(FilesRefused refused, Stamp stamp, LedgerView view)
    {
        var query = new EventQuery(
            [StreamRange.Under(Streams.Imports), StreamRange.Under(Streams.Checks)],
            After: stamp.Commit,
            Types: [typeof(ImportRecorded), typeof(CheckSourceImported)]
        );
        var imports = await view.ListAsync(query);
        var since = imports
            .SelectMany(recorded =>
                (recorded.Data as ImportRecorded)?.Files ?? ((CheckSourceImported)recorded.Data).Files
            )
            .Where(file => file.Supplier is null || file.Supplier == refused.Supplier)
            .ToList();

        // A table in an archive is named for the archive first, and a file on the command line by its path.
        string[] awaited = Array.FindAll(refused.Files, name =>
            !since.Exists(file => file.Name.Split('/', '\\').Contains(name))
        );
        if (awaited.Length == 0)
            return null;

        return new InboxItem(NumberOf(stamp.Stream), stamp, refused.Supplier, awaited, refused.Reason)
        {
            Ids = refused.Ids ?? [],
        };
    }

    private static async Task<InboxItem?> OfRowsAsync(RowsSetAside setAside, Stamp stamp, LedgerView view)
    {
        if (setAside.Facts.Length == 0)
            return null;

        Dictionary<FactKey, KnownFact> known = [];
        StreamRange[] streams = [.. setAside.Facts.Select(Streams.Of).Distinct().Select(StreamRange.Only)];
        var keys = setAside.Facts.Select(fact => fact.Key()).ToHashSet();
        await foreach (var fact in KnownFacts.ReadAsync(view, streams).Where(fact => keys.Contains(fact.Fact.Key())))
            known[fact.Fact.Key()] = fact;

        // A value that was recorded since is the later word, but a client's is never dropped unseen.
        bool Waits(Fact row) =>
            !known.TryGetValue(row.Key(), out var recorded)
            || (
                (recorded.Position < stamp.Position || setAside.IsSubmission)
                && row.CompletedBy(recorded.Fact) != recorded.Fact
            );

        Fact[] rows = Array.FindAll(setAside.Facts, Waits);
        if (rows.Length == 0)
            return null;

        string supplier = setAside.Files.FirstOrDefault()?.Supplier ?? "";
        string[] names = [.. setAside.Files.Select(file => file.Name)];
        return new InboxItem(NumberOf(stamp.Stream), stamp, supplier, names, setAside.Reason)
        {
            Rows = rows,
            Replaced = setAside.Replaced ?? [],
            FilesRead = setAside.Files,
            IsSubmission = setAside.IsSubmission,
        };
    }
}
