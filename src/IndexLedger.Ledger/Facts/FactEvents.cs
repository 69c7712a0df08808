using IndexLedger.Engine.Calendars;
using IndexLedger.Engine.Facts;
using IndexLedger.Files.Input;
using IndexLedger.Ledger.Events;

namespace IndexLedger.Ledger.Facts;

/// <summary>Heads every transaction that changes facts.</summary>
/// <param name="Date">The earliest day on which any of its facts has effect.</param>
/// <param name="Files">Empty for a withdrawal.</param>
public sealed record ImportRecorded(
    LocalDate Date,
    FileRead[] Files,
    long Added,
    long Corrected,
    long Withdrawn,
    string? Reason
);

/// <summary>New facts of one kind and month, other than closes, ticks and fields, which have batches of their own.</summary>
/// <param name="Date">The earliest of their dates.</param>
public sealed record FactsRecorded(LocalDate Date, Fact[] Facts);

/// <param name="Now">Null where the fact is withdrawn.</param>
/// <param name="Replaces">The position of the event that recorded <paramref name="Was"/>.</param>
public sealed record Correction(Fact Was, Fact? Now, long Replaces)
{
    public LocalDate FirstEffect() => LocalDate.Min(Was.Date, Now?.Date ?? Was.Date);

    public string Describe() =>
        Now is null
            ? $"{Was.Topic()} ({Was.Statement()}) is withdrawn"
            : $"{Was.Topic()} changes from {Was.Statement()} to {Now.Statement()}";
}

public sealed record FactsCorrected(LocalDate Date, string Reason, Correction[] Corrections);

internal static class FactEvents
{
    private const int MostFactsPerEvent = 5000;

    /// <summary>What an event says of each fact that it touches: its new value, or null for a withdrawal.</summary>
    public static IEnumerable<(FactKey Key, Fact? Fact)> Changes(object data) =>
        data is FactsCorrected corrected
            ? corrected.Corrections.Select(correction => (correction.Was.Key(), correction.Now))
            : Stated(data).Select(fact => (fact.Key(), (Fact?)fact));

    /// <summary>The facts that an event states for the first time.</summary>
    public static IEnumerable<Fact> Stated(object data) =>
        data switch
        {
            PriceBatch prices => prices.Facts(),
            FieldBatch fields => fields.Facts(),
            TickBatch ticks => ticks.Facts(),
            FactsRecorded recorded => recorded.Facts,
            CalendarDefinition calendar => calendar.Facts(),
            _ => [],
        };

    public static IEnumerable<PendingEvent> Record(FactSet facts)
    {
        foreach (var batch in facts.Prices)
            yield return new(Streams.Of(FactKind.Prices, batch.Date), batch);
        foreach (var day in facts.Others.OfType<FieldValue>().GroupBy(field => (field.Date, field.Name)))
        {
            yield return new(
                Streams.Of(FactKind.Fields, day.Key.Date),
                new FieldBatch(
                    day.Key.Date,
                    day.Key.Name,
                    [.. day.Select(field => field.Id)],
                    [.. day.Select(field => field.Value)]
                )
            );
        }
        foreach (var minute in facts.Others.OfType<Tick>().GroupBy(tick => tick.Time.ToUnixTimeSeconds() / 60))
        {
            yield return new(
                Streams.Of(minute.First()),
                new TickBatch(
                    minute.First().Date,
                    [.. minute.Select(tick => tick.Time.ToUnixTimeTicks())],
                    [.. minute.Select(tick => tick.Id)],
                    new([.. minute.Select(tick => tick.Price)])
                )
            );
        }
        foreach (var stream in facts.Others.Where(fact => fact is not (FieldValue or Tick)).GroupBy(Streams.Of))
        {
            foreach (var chunk in stream.Chunk(MostFactsPerEvent))
                yield return new(stream.Key, new FactsRecorded(chunk.Min(fact => fact.Date), chunk));
        }
    }

    public static IEnumerable<PendingEvent> Correct(IEnumerable<Correction> corrections, string reason) =>
        corrections
            .GroupBy(correction => Streams.Of(correction.Was))
            .SelectMany(stream =>
                stream
                    .Chunk(MostFactsPerEvent)
                    .Select(chunk => new PendingEvent(
                        stream.Key,
                        new FactsCorrected(chunk.Min(correction => correction.FirstEffect()), reason, chunk)
                    ))
            );
}
