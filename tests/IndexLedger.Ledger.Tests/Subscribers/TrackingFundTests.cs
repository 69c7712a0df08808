using CsCheck;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;
using IndexLedger.Ledger.Subscribers;
using IndexLedger.TestSupport.Hostile;

namespace IndexLedger.Ledger.Tests.Subscribers;

/// <summary>The engine's tests try many more markets. Here the fund reads the subscribers' own files.</summary>
public class TrackingFundTests(TestPostgres postgres)
{
    [Theory, InlineData(1), InlineData(2), InlineData(3), InlineData(4)]
    public async Task A_fund_that_knows_only_the_files_earns_the_total_return(uint seed)
    {
        // Rulings need a committee, and a spin-off of no stated value may rightly stop the index.
        var drawn = Scenarios
            .Moving.Where(scenario => scenario.Happenings.Length > 20)
            .Generate(new PCG(seed, seed: 0), min: null, out _);
        var happenings = drawn
            .Happenings.Where(happening => happening.Kind is not (HappeningKind.ForcedIn or HappeningKind.ForcedOut))
            .Select(happening => happening with { Twists = happening.Twists & ~Twists.NoStatedPrice });
        var scenario = drawn with { Happenings = [.. happenings] };
        var truth = new TrueMarket(scenario);

        await using var ledger = await TestLedger.NewAsync(postgres);
        await ledger.ImportAsync(FactSet.Of(truth.Vendor.Facts));
        await ledger.CreateAsync("h", scenario.Rules.Rulebook());

        var fund = new Fund(truth.Days[0], scenario.Rules.BaseValue);
        await ledger.CalculateAsync($"{Scenario.BaseDate:R}");
        foreach (var (previous, day) in truth.Days.Zip(truth.Days.Skip(1)))
        {
            var afterClose = await AfterCloseAsync(ledger, previous.Date);
            var atOpen = FileOf(await ledger.RowsAsync(new SubscriberFile("h", previous.Date, FileKind.NextOpen)));
            await ledger.CalculateAsync($"{day.Date:R}");

            var levels = await ledger.RowsAsync(new SubscriberFile("h", day.Date, FileKind.Levels));
            decimal published = levels.Single(row => row["return_type"] == "total_return").Exact("level");
            AssertNear(fund.Follow(day, afterClose, atOpen), published, 1e-9, $"{day.Date:R}");
        }

        Assert.Null((await ledger.VerifyAsync()).Fault);
    }

    /// <summary>The closing constituents, or the pro forma that replaces them at that close.</summary>
    private static async Task<BasketFile> AfterCloseAsync(TestLedger ledger, LocalDate date)
    {
        var proFormas = await ledger.RowsAsync(new SubscriberFile("h", date, FileKind.ProForma));
        var implemented = proFormas.FindAll(row => Day(row["implementation_date"]) == date);
        return FileOf(
            implemented.Count > 0
                ? implemented
                : await ledger.RowsAsync(new SubscriberFile("h", date, FileKind.Constituents))
        );
    }

    private static BasketFile FileOf(List<Csv.Row> rows)
    {
        var byIsCash = rows.Select(row => new FileRow(row["id"], row.Exact("shares"), row.Exact("price")))
            .ToLookup(row => row.Id == Basket.CashId);
        return new BasketFile([.. byIsCash[false]], Cash: byIsCash[true].Sum(row => row.Shares * row.Price));
    }
}
