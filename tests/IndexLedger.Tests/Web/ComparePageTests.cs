using IndexLedger.Engine.Facts;
using IndexLedger.Ledger.Users;

namespace IndexLedger.Tests.Web;

public sealed class ComparePageTests(TestPostgres postgres, Chromium chromium) : IClassFixture<Chromium>
{
    private const string Series = "<b>theirs</b>";

    [Fact]
    public async Task A_click_on_a_break_opens_its_causes_and_a_tie_brings_the_next_to_today()
    {
        Chromium.SkipIfAbsent();
        await using var service = await TestService.NewAsync(postgres);
        var ledger = service.Ledger;
        var theirs = MovingMarket
            .Make()
            .Add(MovingMarket.Times(10, "F", "2021-03-24"), MovingMarket.Times(1.02m, "A"))
            .Run("extends: price-weighted");
        await ledger.ImportAsync(
            MovingMarket
                .Make()
                .Add(theirs.Days.Select(day => new SeriesLevel(day.Date, Series, day.Level.Levels.PriceReturn)))
                .Facts
        );
        var takeOver = SmallMarket.Rulebook(
            $"extends: price-weighted\ntake_over: {{history: {{price_return: '{Series}'}}}}",
            "2021-03-10"
        );
        await ledger.CreateAsync("x", takeOver);
        await ledger.CalculateAsync(MovingMarket.Eve);
        var clerk = await (await chromium.VisitAsync(await service.ListenAsync())).SignInAsync(
            service.Keys[Role.Operator]
        );

        await clerk.Page.GotoAsync("/indices/x");
        AssertSays(await clerk.ReadAsync("figcaption"), "Inherited");
        await clerk.FollowAsync("Compare");
        await clerk.Page.GetByLabel("Compare with").SelectOptionAsync(Series);
        await clerk.PressAsync("Compare");
        await clerk.Page.Locator("circle.mark").ClickAsync();
        await clerk.Page.Locator("#causes").WaitForAsync();

        AssertSays(await clerk.ReadAsync("#causes"), Series, "2021-03-24", "their close of F is 10 times ours");
        await clerk.AssertSoundAsync();

        await clerk.ChooseFileAsync("theirs.csv", "date,id,shares,price\n2021-03-24,A,1,100");
        await clerk.PressAsync("Compare with these");
        AssertSays(await clerk.ReadAsync("#causes"), "only ours holds B", "add up to the gap");

        await clerk.PressAsync($"Tie to {Series}");
        await ledger.CalculateAsync();
        await clerk.Page.GotoAsync("/");
        AssertSays(await clerk.ReadAsync(".waiting"), $"x against {Series} on {MovingMarket.Evening}");
        await clerk.FollowAsync("Causes");
        await clerk.Page.SetViewportSizeAsync(width: 390, height: 800);
        await clerk.AssertSoundAsync();
    }
}
