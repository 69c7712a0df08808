using IndexLedger.Engine;
using IndexLedger.Engine.Determinations;
using IndexLedger.Ledger.Events;

namespace IndexLedger.Ledger.Publishing;

/// <summary>The version of a day that a view knows, with the events that make it.</summary>
public sealed record PublishedDay(IndexDay Day, IReadOnlyList<RecordedEvent> Events)
{
    public LocalDate Date => Day.Date;
    public Stamp Stamp => Events[0].Stamp;
}

/// <summary>Folds an index's determinations back into its days. It never calls the engine, so what was published stays as published.</summary>
public static class History
{
    /// <summary>Of a day that was restated, the latest version.</summary>
    /// <param name="withReviews">Whether to read the working of reviews too.</param>
    public static async Task<List<PublishedDay>> DaysAsync(
        LedgerView view,
        string index,
        LocalDate from,
        LocalDate through,
        bool withReviews = false
    )
    {
        string[] prefixes = withReviews ? [Streams.Days(index), Streams.Reviews(index)] : [Streams.Days(index)];
        StreamRange[] streams = [.. prefixes.Select(prefix => StreamRange.Months(prefix, from, through))];
        var events =
            !withReviews && from.ToYearMonth() == through.ToYearMonth()
                ? await view.ListCachedAsync(streams)
                : await view.ListAsync(new EventQuery(streams, ByStream: true));
        var state = IndexState.Empty;
        List<PublishedDay> days = [];
        foreach (
            var versions in events
                .GroupBy(recorded => ((Determination)recorded.Data).Date)
                .Where(day => day.Key <= through)
                .OrderBy(day => day.Key)
        )
        {
            long latest = versions.Max(recorded => recorded.Stamp.Commit);
            RecordedEvent[] current = [.. versions.Where(recorded => recorded.Stamp.Commit == latest)];
            Determination[] determinations = [.. current.Select(recorded => (Determination)recorded.Data)];
            if (determinations is [LevelRetracted])
                continue;
            var before = determinations[0] is StateCarriedForward carried ? carried.State : state;
            state = before.Apply(determinations);
            if (versions.Key >= from)
                days.Add(new(new(versions.Key, before, determinations, state), current));
        }
        return days;
    }

    /// <summary>The last published day on or before <paramref name="date"/>; null where there is none.</summary>
    public static async Task<PublishedDay?> LastAsync(LedgerView view, string index, LocalDate? date = null)
    {
        if (date is { } asked && await DaysAsync(view, index, asked, asked) is [var exact])
            return exact;
        for (
            var through = date ?? Dates.End;
            await view.LastAsync(StreamRange.Months(Streams.Days(index), Dates.Beginning, through)) is { } last;

        )
        {
            var month = Streams.MonthOf(last.Stamp.Stream);
            if (
                await DaysAsync(view, index, month, LocalDate.Min(through, month.With(DateAdjusters.EndOfMonth)))
                is [.., var day]
            )
            {
                return day;
            }

            through = month.PlusDays(-1);
        }
        return null;
    }

    /// <summary>The state from which the day after <paramref name="date"/> starts.</summary>
    public static async Task<IndexState> StateAsync(LedgerView view, string index, LocalDate? date = null) =>
        (await LastAsync(view, index, date))?.Day.After ?? IndexState.Empty;

    public static IEnumerable<PendingEvent> ToEvents(string index, IndexDay day, Basis basis) =>
        day.Determinations.Select(determination => new PendingEvent(
            Streams.Monthly(determination is ReviewHeld ? Streams.Reviews(index) : Streams.Days(index), day.Date),
            determination,
            basis
        ));
}
