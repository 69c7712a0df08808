using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Publishing;

namespace IndexLedger.Ledger.Shadowing;

/// <summary>From a day on, each new level of an index is set against an imported series.</summary>
/// <param name="Holds">Whether a break, or a level of theirs that has not come, holds the day.</param>
internal sealed record IndexTied(
    LocalDate Date,
    string Series,
    ReturnKind Return,
    decimal ToleranceBp,
    bool Holds,
    string? Reason
) : IDescribedEvent
{
    public static async Task<IndexTied?> FindAsync(LedgerView view, string index)
    {
        var events = await view.ListCachedAsync(StreamRange.Only(Streams.Index(index)));
        return events
                .LastOrDefault(recorded =>
                    recorded.Is<IndexTied>() || recorded.Is<IndexUntied>() || recorded.Is<IndexRetired>()
                )
                ?.Data as IndexTied;
    }

    public string InWords() =>
        $"From {Date:R}, a break of more than {ToleranceBp} bp between its {Return.InWords()} and the series "
        + $"{Series} {(Holds ? "holds the day" : "shows on Today")}.";

    string IDescribedEvent.Describe(Stamp stamp) =>
        $"Tied {Streams.IndexOf(stamp.Stream)}. {InWords()}{(Reason is null ? "" : $" Reason: {Reason}")}";
}

internal sealed record IndexUntied(string Series, string Reason) : IDescribedEvent
{
    string IDescribedEvent.Describe(Stamp stamp) =>
        $"Untied {Streams.IndexOf(stamp.Stream)} from the series {Series}. Reason: {Reason}";
}

internal sealed class ShadowingFeature : IFeature
{
    public IReadOnlyList<EventType> Events =>
        [new("index_tied", typeof(IndexTied)), new("index_untied", typeof(IndexUntied))];
}
