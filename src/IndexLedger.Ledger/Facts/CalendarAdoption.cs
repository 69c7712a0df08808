using IndexLedger.Engine.Calendars;
using IndexLedger.Ledger.Events;

namespace IndexLedger.Ledger.Facts;

/// <summary>Copies the shipped calendars into the ledger, so that a later program with other calendars changes no history.</summary>
internal static class CalendarAdoption
{
    public const string Stream = Streams.AdoptedCalendars + "shipped";

    /// <summary>What the ledger lacks: whole calendars, and years after those that it has. Recorded years are never revised.</summary>
    public static async Task<List<PendingEvent>> MissingAsync(LedgerView view)
    {
        var known = await Markets.LoadCachedAsync(view, Markets.CalendarStreams);
        var adopted = (await view.ListAsync(StreamRange.Only(Stream)))
            .Select(recorded => recorded.Data)
            .OfType<CalendarDefinition>()
            .Select(calendar => calendar.Name)
            .ToHashSet();
        return
        [
            .. ShippedCalendars
                .All.Select(shipped =>
                    adopted.Contains(shipped.Name) ? shipped.After(known.Calendar(shipped.Name).KnownThrough) : shipped
                )
                .OfType<CalendarDefinition>()
                .Select(calendar => new PendingEvent(Stream, calendar)),
        ];
    }
}
