using System.Collections.Concurrent;
using IndexLedger.Engine.Facts;
using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Queries;

namespace IndexLedger.Tests.Survival;

[Trait("Suite", "Soak")]
public class CrowdTests(TestPostgres postgres, ITestOutputHelper log)
{
    private const int Each = 8;
    private const string Rules =
        "{extends: price-weighted, recalculation: {restate_within_days: 1000, second_person_above_bp: 10000}}";

    private static readonly IQuery[] Queries =
    [
        new LevelsQuery("p"),
        new CasesQuery(),
        new ConstituentsQuery("p", Day("2021-02-01")),
        new NoticesQuery("p"),
    ];

    [Fact]
    public async Task An_answer_at_a_position_never_changes_while_eight_processes_correct_calculate_and_rebuild()
    {
        using var files = new ScratchFolder();
        var market = Enumerable
            .Range(0, Each)
            .Aggregate(new SmallMarket("2021-01-04", "2021-12-31"), (all, at) => all.Stock($"S{at}", 100));
        await using var ledger = await TestLedger.NewAsync(postgres);
        await ledger.ImportAsync(market.Facts);
        await ledger.CreateAsync("p", SmallMarket.Rulebook(Rules, "2021-01-04"));
        await ledger.CalculateAsync("2021-02-26");

        // Each writer corrects a security of its own, so the facts end the same in any order.
        int rounds = RunSize.IsLong ? 2 : 1;
        var corrections = Enumerable
            .Range(0, Each * rounds)
            .Select(at => new Close(Day("2021-02-01").PlusDays(at % 4), $"S{at % Each}", 101 + at))
            .ToList();
        var cli = new Executable("--database", ledger.Database);
        var writing = Task.WhenAll(Enumerable.Range(0, Each).Select(WriteAsync));
        ConcurrentDictionary<(long Position, IQuery Query), string> answers = [];
        int[] reads = await Task.WhenAll(Enumerable.Range(0, Each).Select(reader => Task.Run(() => ReadAsync(reader))));
        await writing;

        await ledger.CalculateAsync();
        foreach (var ((position, query), answer) in answers)
            Assert.Equal(answer, await ledger.CsvAsync(query, position));
        int positions = answers.Keys.Select(key => key.Position).Distinct().Count();
        Assert.True(positions > 2, "The readers must have looked while the writers wrote.");
        Assert.Equal(
            market.Add(corrections).Run(Rules).Days.Select(day => day.Level.Levels),
            (await ledger.LevelsAsync("p")).Values
        );
        Assert.Null((await ledger.VerifyAsync()).Fault);
        log.WriteLine($"{2 * corrections.Count} commands, and {reads.Sum()} reads at {positions} positions.");

        async Task WriteAsync(int writer)
        {
            foreach (var (at, close) in corrections.Index().Where(entry => entry.Index % Each == writer))
            {
                await cli.RunAsync(
                    "import",
                    files.Write($"{at}.csv", $"date,id,close\n{close.Date:R},{close.Id},{close.Price}"),
                    "--reason",
                    "a wrong close"
                );
                await cli.RunAsync(
                    writer % 4 == 3
                        ? ["rebuild"]
                        : ["calculate", "p", "--through", $"{Day("2021-03-05").PlusWeeks(at):R}"]
                );
            }
        }

        async Task<int> ReadAsync(int reader)
        {
            int count = 0;
            for (long seen = 0; !writing.IsCompleted; await Task.Delay(250, Cancellation))
            {
                long position = await ledger.PositionAsync();
                if (position == seen)
                    continue;
                seen = position;
                var query = Queries[(reader + count) % Queries.Length];
                count++;
                string answer = await ledger.CsvAsync(query, position);
                Assert.Equal(answers.GetOrAdd((position, query), answer), answer);
            }
            return count;
        }
    }
}
