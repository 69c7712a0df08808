using IndexLedger.Engine.Facts;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Queries;
using IndexLedger.Ledger.Storage;

namespace IndexLedger.Ledger.Tests.Recalculation;

public class CorrectionPropertyTests(TestPostgres postgres)
{
    [Theory]
    [InlineData(1, "sp-500-momentum")]
    [InlineData(2, "equal-weight")]
    [InlineData(3, "mg-large-core")]
    [InlineData(4, "cap-weighted")]
    [InlineData(5, "fool-momentum-supplied-factors")]
    public async Task Restating_with_reviews_run_again_equals_a_fresh_calculation_and_the_past_answers_as_it_did(
        int seed,
        string name
    )
    {
        var random = new Random(seed);
        var facts = Simulated.Market(seed, companies: 50).All().ToDictionary(fact => fact.Key());
        var rulebook = Simulated.Rulebook(name);
        await using var ledger = await TestLedger.NewAsync(postgres);
        await ledger.ImportAsync(FactSet.Of(facts.Values));
        await ledger.CreateAsync("i", rulebook);

        List<(long Position, IQuery Query, string Answer)> answers = [];
        for (
            var published = Day("2020-11-02");
            published < Simulated.Through;
            published = published.PlusDays(random.Next(10, 45))
        )
        {
            await ledger.CalculateAsync($"{published:R}");
            var held = await ledger.RowsAsync(new ConstituentsQuery("i", published));
            foreach (
                var query in new IQuery[]
                {
                    new LevelsQuery("i"),
                    new ConstituentsQuery("i", published.PlusDays(-random.Next(150))),
                }
            )
            {
                answers.Add((await ledger.PositionAsync(), query, await ledger.CsvAsync(query)));
            }

            await CorrectAsync(
                ledger,
                facts,
                held[random.Next(held.Count)]["id"],
                published.PlusDays(-random.Next(5, 280)),
                random
            );
            // Some cases are decided at once, and some stay open while more days and corrections come.
            if (random.Next(2) == 0)
                await ledger.ApproveAllAsync(rerunReviews: true);
        }
        await ledger.CalculateAsync();
        await ledger.ApproveAllAsync(rerunReviews: true);

        await using var fresh = await TestLedger.NewAsync(postgres);
        await fresh.ImportAsync(FactSet.Of(facts.Values));
        await fresh.CreateAsync("i", rulebook);
        await fresh.CalculateAsync();
        var restated = await ledger.LevelsAsync("i");
        var expected = await fresh.LevelsAsync("i");
        Assert.Equal(expected, restated);
        Assert.Equal(
            await fresh.CsvAsync(new ConstituentsQuery("i", Simulated.Through)),
            await ledger.CsvAsync(new ConstituentsQuery("i", Simulated.Through))
        );
        Assert.NotEmpty(await ledger.CasesAsync());
        foreach (var (position, query, answer) in answers)
            Assert.Equal(answer, await ledger.CsvAsync(query, position));
        Assert.Null((await ledger.VerifyAsync()).Fault);
    }

    private static async Task CorrectAsync(
        TestLedger ledger,
        Dictionary<FactKey, Fact> facts,
        string id,
        LocalDate near,
        Random random
    )
    {
        var close = facts
            .Values.OfType<Close>()
            .Where(other => other.Id == id)
            .MinBy(other => Math.Abs(Period.DaysBetween(other.Date, near)))
            ?? new(near, id, 1);
        Fact? change = random.Next(5) switch
        {
            0 => close with { Price = Math.Round(close.Price * 1.2m, 2) },
            1 => new CorporateAction(close.Date, id, ActionType.Dividend, Math.Round(close.Price / 50, 2)),
            2 => new CorporateAction(close.Date, id, ActionType.StockDividend, Ratio: 0.1m),
            3 => new ShareCount(close.Date, id, 300_000_000),
            _ => null,
        };
        if (change is not null)
        {
            facts[change.Key()] = change;
            await ledger.CorrectAsync(change);
            return;
        }
        facts.Remove(close.Key());
        await ledger.Session.SendAsync<Recorded<ImportResult>>(
            new WithdrawFacts(TestLedger.Operator, null, FactSet.Of([close]), "no trade"),
            durable: true
        );
        await ledger.Session.AssessAsync();
    }
}
