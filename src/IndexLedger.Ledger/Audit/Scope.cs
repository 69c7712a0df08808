using IndexLedger.Engine;
using IndexLedger.Ledger.Events;

namespace IndexLedger.Ledger.Audit;

/// <summary>Which published days to replay.</summary>
/// <param name="Index">Null for all.</param>
public sealed record Scope(string? Index = null, LocalDate? From = null, LocalDate? To = null)
{
    internal StreamRange[] Ranges()
    {
        if (Index is null)
            return [StreamRange.Under(Streams.AllDays), StreamRange.Under(Streams.AllReviews)];

        var first = From ?? Dates.Beginning;
        var last = To ?? Dates.End;
        return
        [
            StreamRange.Months(Streams.Days(Index), first, last),
            StreamRange.Months(Streams.Reviews(Index), first, last),
        ];
    }
}
