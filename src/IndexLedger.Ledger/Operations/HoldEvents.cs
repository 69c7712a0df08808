using IndexLedger.Ledger.Events;

namespace IndexLedger.Ledger.Operations;

/// <summary>The daily run did not publish a day.</summary>
/// <param name="CanBeReleased">False where the day cannot be calculated at all.</param>
public sealed record DayHeld(LocalDate Date, string[] Reasons, bool CanBeReleased) : IDescribedEvent
{
    string IDescribedEvent.Describe(Stamp stamp) =>
        $"Held {Streams.IndexOf(stamp.Stream)} on {Date:R}: {string.Join("; ", Reasons).TrimEnd('.')}.";
}

public sealed record DayReleased(LocalDate Date, string Reason) : IDescribedEvent
{
    string IDescribedEvent.Describe(Stamp stamp) =>
        $"Released {Streams.IndexOf(stamp.Stream)} on {Date:R}. Reason: {Reason}";
}
