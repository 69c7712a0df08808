using IndexLedger.Engine.Determinations;
using IndexLedger.Ledger.Events;

namespace IndexLedger.Ledger.Publishing;

/// <summary>The version of a day that a view knows, with the events that make it.</summary>
public sealed record PublishedDay(IndexDay Day, IReadOnlyList<RecordedEvent> Events)
{
    public LocalDate Date => Day.Date;
    public Stamp Stamp => Events[0].Stamp;
}
