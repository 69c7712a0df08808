using IndexLedger.Engine.Facts;
using IndexLedger.Ledger.Audit;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Importing;

namespace IndexLedger.Ledger.Tests.Importing;

/// <summary>A feed adds batch after batch to one minute.</summary>
public class TickFeedTests(TestPostgres postgres)
{
    private static readonly Instant Open = Instant.FromUtc(2021, 4, 12, 14, 0);

    [Fact]
    public async Task A_batch_is_compared_without_reading_the_batches_before_it_again()
    {
        await using var ledger = await TestLedger.NewAsync(postgres);
        List<long> positions = [];
        for (int second = 0; second < 4; second++)
            positions.Add((await ledger.ImportAsync(TicksAt(second))).Position);
        var stored = new TrackingSource(ledger.Session.Ledger.Source);
        var view = new LedgerView(new CachingSource(stored), positions[^1], Cancellation);
        await FactComparison.FindChangesAsync(TicksAt(4), view);
        Assert.All(positions, position => Assert.True(stored.WasRead(position)));

        // Whatever else fills the cache of events, the times of the batches are still known.
        var spans = view.Cache<TickSpans>();
        var unread = new TrackingSource(ledger.Session.Ledger.Source);
        var again = new LedgerView(unread, view.Position, Cancellation);
        string minute = Streams.Of(TickAt(0));
        Assert.Null(await spans.FindOverlapAsync(again, minute, TickSpan.Of([TickAt(4)])));
        Assert.Equal(positions[2], await spans.FindOverlapAsync(again, minute, TickSpan.Of([TickAt(2), TickAt(9)])));
        Assert.Null(await spans.FindOverlapAsync(again.At(positions[1]), minute, TickSpan.Of([TickAt(2)])));
        Assert.DoesNotContain(positions, unread.WasRead);
    }

    [Fact]
    public async Task Ticks_that_come_again_are_counted_as_unchanged_or_corrected_wherever_they_were_recorded()
    {
        await using var ledger = await TestLedger.NewAsync(postgres);
        var random = new Random(7);
        Dictionary<int, decimal> known = [];
        for (int round = 0; round < 40; round++)
        {
            int start = random.Next(3) == 0 ? random.Next(4 * (round + 1)) : 4 * round;
            var seconds = Enumerable.Range(0, 3).Select(_ => start + random.Next(6)).Distinct();
            var batch = seconds.ToDictionary(second => second, _ => (decimal)random.Next(60, 62));
            int added = batch.Keys.Except(known.Keys).Count();
            int unchanged = batch.Intersect(known).Count();

            var (result, _) = await ledger.CorrectAsync(batch.Select(tick => TickAt(tick.Key, tick.Value)));

            Assert.Equal(
                (round, added, unchanged, batch.Count - added - unchanged),
                (round, (int)result.Added, (int)result.Unchanged, result.Corrections.Count)
            );
            foreach (var (second, price) in batch)
                known[second] = price;
        }
    }

    private static Tick TickAt(int second, decimal price = 60) => new(Open + Duration.FromSeconds(second), "A", price);

    private static FactSet TicksAt(int second) => FactSet.Of([TickAt(second)]);
}
