using IndexLedger.Engine;
using IndexLedger.Engine.Live;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Indices;

namespace IndexLedger.Ledger.Live;

internal sealed record BoardLine(string Index, LiveOpen Open, LiveBasket Basket);

/// <summary>The indices whose live day is near, as they open at one position.</summary>
/// <param name="Today">In UTC.</param>
/// <param name="Lines">In ordinal order of id.</param>
/// <param name="Ticks">Null where there are no lines.</param>
internal sealed record Board(long Position, LocalDate Today, IReadOnlyList<BoardLine> Lines, TickFollower? Ticks)
{
    /// <summary>Reads nothing of the earlier board that changes, so that one can go on meanwhile.</summary>
    /// <param name="warn">Told of each index that cannot open. It holds up no other.</param>
    public static async Task<Board> OpenAsync(LedgerView view, Instant time, Board? earlier, Action<string> warn)
    {
        var today = time.InUtc().Date;
        var opens = await OpenIndicesAsync(view, today, earlier?.Today == today ? earlier : null, warn);
        if (opens.Count == 0)
            return new Board(view.Position, today, Lines: [], Ticks: null);

        var ticks = earlier?.Ticks;
        if (ticks is null || !ticks.Covers(opens.Values))
        {
            ticks = new TickFollower(opens.Values);
            await ticks.CatchUpAsync(view, time);
        }
        var lines = opens.Select(open => new BoardLine(open.Key, open.Value, new LiveBasket(open.Value, ticks.Tape)));
        return new Board(view.Position, today, [.. lines], ticks);
    }

    private static async Task<OrderedDictionary<string, LiveOpen>> OpenIndicesAsync(
        LedgerView view,
        LocalDate today,
        Board? earlier,
        Action<string> warn
    )
    {
        var isUnchanged = await FindUnchangedAsync(view, earlier);
        var before = earlier?.Lines.ToDictionary(line => line.Index, line => line.Open) ?? [];
        bool IsNear(LocalDate date) => today.PlusDays(-1) <= date && date <= today.PlusDays(1);

        using var opener = new Opener(view);
        OrderedDictionary<string, LiveOpen> opens = [];
        foreach (var index in await IndexRecord.AllAsync(view))
        {
            try
            {
                var kept = isUnchanged(index) ? before.GetValueOrDefault(index.Id) : null;
                if ((kept ?? await opener.OpenAsync(index, IsNear)) is { } open)
                    opens.Add(index.Id, open);
            }
            catch (Exception error) when (error is RefusalException or OverflowException)
            {
                warn($"{index.Id} has no live level, since it cannot open: {error.Message}");
            }
        }
        return opens;
    }

    private static async Task<Func<IndexRecord, bool>> FindUnchangedAsync(LedgerView view, Board? earlier)
    {
        if (earlier is null)
            return _ => false;
        HashSet<string> changed = [];
        foreach (var cause in Opener.Causes)
        {
            foreach (string stream in await view.StreamsAsync(cause, after: earlier.Position))
            {
                if (stream.StartsWith(Streams.Imports, StringComparison.Ordinal))
                    return _ => false;
                changed.Add(Streams.IndexOf(stream));
            }
        }
        return index => !changed.Contains(index.Id) && index.Terms.Parents.Count == 0;
    }
}
