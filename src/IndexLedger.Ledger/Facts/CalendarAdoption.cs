using IndexLedger.Engine.Calendars;
using IndexLedger.Ledger.Events;

namespace IndexLedger.Ledger.Facts;

/// <summary>
/// Copies the shipped calendars into the ledger, so that a later program with other calendars changes no history.
/// </summary>
internal static class CalendarAdoption
{
    public const string Stream = Streams.AdoptedCalendars + "shipped";

    /// <summary>
    /// What the ledger lacks: whole calendars, and years after those that it has. Recorded years are never revised.
    /// </summary>
    public static async Task<List<PendingEvent>> MissingAsync(LedgerView view)
    {
        var known = await Markets.LoadCachedAsync(view, Markets.CalendarStreams);
        var adoptions = await view.ListAsync(StreamRange.Only(Stream));
        var adoptedNames = adoptions
            .Select(recorded => recorded.Data)
            .OfType<CalendarDefinition>()
            .Select(calendar => calendar.Name)
            .ToHashSet();

        List<PendingEvent> events = [];
        foreach (var shipped in ShippedCalendars.All)
        {
            bool isAdopted = adoptedNames.Contains(shipped.Name);
            var missing = isAdopted ? shipped.After(known.Calendar(shipped.Name).KnownThrough) : shipped;
            if (missing is not null)
                events.Add(new PendingEvent(Stream, missing));
        }
        return events;
    }
}
