using IndexLedger.Engine;
using IndexLedger.Engine.Facts;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Queries;
using IndexLedger.Ledger.Storage;

namespace IndexLedger.Ledger.Tests.Publishing;

public class PublishingTests(TestPostgres postgres)
{
    private static readonly string[] Rulebooks =
    [
        "sp-500-momentum",
        "cap-weighted",
        "fool-momentum",
        "mg-mid-select-50",
    ];

    [Fact]
    public async Task Data_that_arrives_piece_by_piece_gives_the_events_of_one_long_run()
    {
        var market = Simulated.Market(seed: 7, companies: 80);
        await using var whole = await TestLedger.NewAsync(postgres);
        await using var pieces = await TestLedger.NewAsync(postgres);
        await whole.ImportAsync(market);
        await pieces.ImportAsync(market.Until(Simulated.BaseDate));
        foreach (string name in Rulebooks)
        {
            await Task.WhenAll(
                whole.CreateAsync(name, Simulated.Rulebook(name)),
                pieces.CreateAsync(name, Simulated.Rulebook(name))
            );
        }

        await whole.CalculateAsync();

        var random = new Random(7);
        for (LocalDate last = Simulated.BaseDate, next; last < Simulated.Through; last = next)
        {
            // Day by day through one review, and in uneven steps otherwise.
            next = last.PlusDays(last.Year == 2020 && last.Month is 8 or 9 && last.Day > 12 ? 1 : random.Next(5, 20));
            await pieces.ImportAsync(market.Between(last, next));
            await pieces.CalculateAsync();
        }
        foreach (string name in Rulebooks)
            Assert.Equal(await whole.DeterminationsAsync(name), await pieces.DeterminationsAsync(name));
    }

    [Fact]
    public async Task Rebuild_gives_the_same_answers_from_the_events_alone()
    {
        await using var ledger = await TestLedger.NewAsync(postgres);
        await ledger.ImportAsync(Simulated.Market(seed: 3));
        await ledger.CreateAsync("m", Simulated.Rulebook("sp-500-momentum"));
        await ledger.CalculateAsync("2020-10-01");
        long early = await ledger.PositionAsync();
        await ledger.CalculateAsync();
        IQuery[] queries =
        [
            new LevelsQuery("m"),
            new DivisorsQuery("m"),
            new ReviewQuery("m", Day("2020-09-18"), All: true),
            new ConstituentsQuery("m", Day("2020-07-01")),
        ];
        var before = await AnswersAsync();

        await TestPostgres.RunAsync(
            ledger.Database,
            $"delete from indexledger.mt_doc_publisheddays where data->>'commit' = '{early}'"
        );
        Assert.NotEqual(before[0], await ledger.CsvAsync(queries[0]));
        await ledger.Session.SendAsync<Rebuilt>(new RebuildProjections(TestLedger.Operator));
        Assert.Equal(before, await AnswersAsync());

        Task<string[]> AnswersAsync() =>
            Task.WhenAll(queries.SelectMany(query => new[] { ledger.CsvAsync(query), ledger.CsvAsync(query, early) }));
    }

    [Fact]
    public async Task The_same_facts_again_record_nothing_and_other_values_need_a_reason()
    {
        await using var ledger = await TestLedger.NewAsync(postgres);
        var market = Simulated.Market(seed: 4, companies: 10);
        long position = (await ledger.ImportAsync(market)).Position;
        var again = await ledger.ImportAsync(market);
        Assert.Equal((position, 0, market.Count), (again.Position, again.Result.Added, again.Result.Unchanged));

        const string changed = "date,id,close\n2019-01-02,SIM00001,1.23\n2019-01-02,NEW,5";
        await AssertRefusedAsync(() => ledger.ImportAsync(changed), "--reason", "the close of SIM00001 on 2019-01-02");
        Assert.Equal(position, await ledger.PositionAsync());
        var correction = Assert.Single((await ledger.ImportAsync(changed, "vendor error")).Result.Corrections);
        Assert.Equal((market.Prices[0].At(0), 2), (correction.Was, correction.Replaces));
    }

    [Fact]
    public async Task An_action_that_comes_again_under_its_id_moves_and_is_not_doubled()
    {
        await using var ledger = await TestLedger.NewAsync(postgres);
        await ledger.ImportAsync("ex_date,id,type,ratio,action_id\n2021-03-30,A,split,2,ca-1");
        await ledger.ImportAsync("ex_date,id,type,ratio,action_id\n2021-04-06,A,split,2,ca-1", "postponed");
        var market = await Markets.LoadAsync(await ledger.ViewAsync(), Markets.Of(FactKind.Actions));
        Assert.Equal(Day("2021-04-06"), Assert.Single(market["A"].Actions).Date);
    }

    [Fact]
    public async Task A_gap_in_prices_stops_one_index_after_its_last_whole_day()
    {
        await using var ledger = await TestLedger.NewAsync(postgres);
        var market = new SmallMarket("2021-04-01", "2021-04-30")
            .Stock("A", 10)
            .From("2021-04-13", "A", null)
            .From("2021-04-14", "A", 10);
        await ledger.ImportAsync(
            market
                .Stock("B", 5, member: false)
                .From("2021-04-22", "B", null)
                .Add(new MemberAdded(Day("2021-04-01"), "other", "B"))
                .Facts
        );
        await ledger.CreateAsync("a", SmallMarket.Rulebook("extends: equal-weight", "2021-04-01"));
        await ledger.CreateAsync("b", SmallMarket.Rulebook("extends: equal-weight", "2021-04-01", "other"));

        var indices = (await ledger.TryCalculateAsync()).Indices;
        Assert.Equal([Day("2021-04-12"), Day("2021-04-21")], indices.Select(index => index.Through ?? Dates.Beginning));
        AssertSays(indices[0].Stop, "No constituent has a close on 2021-04-13");
        Assert.Null(indices[1].Stop);
    }

    [Fact]
    public async Task The_next_open_looks_ahead_and_the_close_does_not()
    {
        await using var ledger = await TestLedger.NewAsync(postgres);
        await ledger.ImportAsync(
            new SmallMarket("2021-04-01", "2021-04-09")
                .Stock("A", 60)
                .Stock("B", 40)
                .Action("2021-04-12", "A", ActionType.Split, ratio: 6)
                .Facts
        );
        await ledger.CreateAsync("p", SmallMarket.Rulebook("extends: price-weighted", "2021-04-01"));
        await ledger.CalculateAsync();

        Assert.Equal([("A", 0.6m), ("B", 0.4m)], await WeightsAsync(nextOpen: false));
        Assert.Equal([("B", 0.8m), ("A", 0.2m)], await WeightsAsync(nextOpen: true));
        await AssertRefusedAsync(
            () => ledger.CsvAsync(new ConstituentsQuery("p", Day("2021-04-12"))),
            "published through 2021-04-09"
        );

        async Task<IEnumerable<(string, decimal)>> WeightsAsync(bool nextOpen) =>
            (await ledger.RowsAsync(new ConstituentsQuery("p", Day("2021-04-10"), nextOpen))).Select(row =>
                (row["id"], row.Exact("weight"))
            );
    }
}
