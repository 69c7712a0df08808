using IndexLedger.Engine.Facts;
using IndexLedger.Ledger.Users;

namespace IndexLedger.Tests.Web;

public sealed class LivePageTests(TestPostgres postgres, Chromium chromium) : IClassFixture<Chromium>
{
    [Fact]
    public async Task The_line_moves_without_a_reload_and_says_when_it_is_partly_priced_or_stale()
    {
        Chromium.SkipIfAbsent();
        await using var live = await LiveService.NewAsync(postgres);
        var visitor = await chromium.VisitAsync(await live.Service.ListenAsync(live.Configure));
        await visitor.SignInAsync(live.Service.Keys[Role.Operator]);
        await visitor.Page.GotoAsync("/indices/p");
        await visitor.FollowAsync("Live");
        AssertSays(await visitor.ReadAsync(), "No live level has been sent");
        Task ShowsAsync(string text) => visitor.Page.Locator("[data-live]").GetByText(text).First.WaitForAsync();

        await live.TickAsync(0, ("A", 61), ("B", 400));
        await ShowsAsync("Partly priced: 60% of the weight");
        await live.TickAsync(20, ("B", 41.5m));
        await ShowsAsync("+2.50%");
        Assert.Equal("Live", await visitor.ReadAsync("[data-part=status]"));
        await live.TickAsync(100, ("B", 38));
        await ShowsAsync("Stale");
        string? line = await visitor.Page.Locator("[data-part=line]").GetAttributeAsync("d");
        Assert.Equal(3, line?.Split('L').Length);
        await visitor.AssertSoundAsync();

        await visitor.Page.SetViewportSizeAsync(width: 390, height: 800);
        await visitor.Page.ReloadAsync();
        await ShowsAsync("10:01:40");
        Assert.Equal(line, await visitor.Page.Locator("[data-part=line]").GetAttributeAsync("d"));
        AssertSays(await visitor.ReadAsync("table"), "400");
        await visitor.AssertSoundAsync();
    }
}
