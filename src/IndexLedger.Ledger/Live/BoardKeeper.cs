using IndexLedger.Ledger.Events;

namespace IndexLedger.Ledger.Live;

/// <summary>
/// Opens the board once ticks come, and again whenever a basket may have changed. The old board serves until the new
/// one is ready.
/// </summary>
internal sealed class BoardKeeper(Action<string> warn)
{
    private Board? board;
    private Task<Board>? opening;
    private long checkedThrough;
    private LocalDate checkedOn;

    /// <summary>Ends when no board is being opened, and never fails.</summary>
    public Task Settled => Task.WhenAny(opening ?? Task.CompletedTask);

    /// <summary>Null while there are no ticks near the present.</summary>
    public async Task<Board?> GetAsync(LedgerView view, Instant time)
    {
        if (opening is null && await IsOutdatedAsync(view, time.InUtc().Date))
        {
            var earlier = board;
            opening = Task.Run(() => Board.OpenAsync(view, time, earlier, warn));
        }
        if (opening is null || (!opening.IsCompleted && board?.Ticks is not null))
            return board;

        board = await opening;
        opening = null;
        return board;
    }

    private async Task<bool> IsOutdatedAsync(LedgerView view, LocalDate today)
    {
        if (today != checkedOn)
            (checkedOn, checkedThrough) = (today, 0);
        long after = checkedThrough;
        checkedThrough = view.Position;
        if (board?.Today == today)
            return await view.Read(new EventQuery(Opener.Causes, after)).AnyAsync(view.Cancellation);

        var nearTicks = await view.StreamsAsync(Streams.Ticks(today.PlusDays(-1), today.PlusDays(1)), after);
        if (nearTicks.Count == 0)
            board = null;
        return nearTicks.Count > 0;
    }
}
