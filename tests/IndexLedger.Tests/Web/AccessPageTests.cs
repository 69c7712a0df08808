using IndexLedger.Engine.Facts;
using IndexLedger.Ledger.Users;
using Microsoft.Playwright;

namespace IndexLedger.Tests.Web;

public sealed class AccessPageTests(TestPostgres postgres, Chromium chromium) : IClassFixture<Chromium>
{
    private const string Fund = "<b>fund</b>";

    [Fact]
    public async Task An_admin_adds_a_licensed_reader_who_loses_the_index_in_mid_session()
    {
        Chromium.SkipIfAbsent();
        await using var service = await NewServiceAsync();
        string address = await service.ListenAsync();
        var admin = await (await chromium.VisitAsync(address)).SignInAsync(service.Keys[Role.Admin]);

        await admin.FollowAsync("Access");
        await admin.FollowAsync("Users");
        await admin.Page.GetByLabel("Name").FillAsync(Fund);
        await admin.Page.GetByLabel("Levels only").CheckAsync();
        await admin.PressAsync("Add and show the key");
        AssertSays(await admin.ReadAsync("table"), Fund, "the levels of every index");
        await admin.AssertSoundAsync();

        var fund = await (await chromium.VisitAsync(address)).SignInAsync(await admin.ReadAsync(".message code"));
        await fund.Page.GotoAsync("/indices/p");
        Assert.DoesNotContain("onstituents", await fund.ReadAsync());
        await fund.AssertSoundAsync();

        await admin.FollowAsync("Licences");
        await admin.Page.GetByLabel("Name or id").FillAsync(Fund);
        await admin.PressAsync("End these now");
        AssertSays(await admin.ReadAsync(), $"the user {Fund} holds nothing");
        await admin.AssertSoundAsync();
        await fund.Page.GotoAsync("/");
        AssertSays(await fund.ReadAsync(), "Your licence covers no index");

        await admin.FollowAsync("Users");
        await admin.Page.Locator("select[name=user]").SelectOptionAsync(Fund);
        await admin.PressAsync("Revoke");
        AssertSays(await admin.ReadAsync(), $"Revoked the key of {Fund}");
    }

    [Fact]
    public async Task An_admin_adds_and_removes_a_webhook_and_withdraws_a_close()
    {
        Chromium.SkipIfAbsent();
        await using var receiver = await Receiver.StartAsync();
        await using var service = await NewServiceAsync();
        var admin = await (await chromium.VisitAsync(await service.ListenAsync())).SignInAsync(
            service.Keys[Role.Admin]
        );

        await admin.Page.GotoAsync("/webhooks");
        await admin.Page.GetByLabel("Address").FillAsync(receiver.Url);
        await admin.Page.Locator("input[name=index]").CheckAsync();
        await admin.PressAsync("Add and show the secret");
        AssertSays(await admin.ReadAsync(), "whsec_", "the levels and constituents of p");
        await admin.AssertSoundAsync();
        await admin.Page.Locator("select[name=id]").SelectOptionAsync(new SelectOptionValue { Index = 1 });
        await admin.PressAsync("Remove");
        AssertSays(await admin.ReadAsync(), "Removed the webhook", "There is none.");

        await admin.Page.GotoAsync("/withdraw?id=A&date=2021-04-06");
        await admin.PressAsync("Preview");
        Assert.Empty(await service.Ledger.CasesAsync());
        await admin.AssertSoundAsync();
        await admin.Page.GetByLabel("Reason").FillAsync("never traded");
        await admin.PressAsync("Confirm and record");
        AssertSays(
            Assert.Single(await service.Ledger.CasesAsync()).Summary,
            "the close of A on 2021-04-06",
            "withdrawn"
        );
    }

    [Fact]
    public async Task A_phone_shows_levels_and_weights_without_scrolling_and_known_at_takes_a_date()
    {
        Chromium.SkipIfAbsent();
        await using var service = await NewServiceAsync();
        var reader = await (await chromium.VisitAsync(await service.ListenAsync())).SignInAsync(
            service.Keys[Role.Reader]
        );
        await reader.Page.SetViewportSizeAsync(width: 360, height: 740);

        (string Path, string Column)[] wanted =
        [
            ("/", "Price return"),
            ("/indices/p", "Weight"),
            ("/indices/p/constituents", "Weight"),
            ("/indices/p/levels", "Total return"),
        ];
        foreach (var (path, column) in wanted)
        {
            await reader.Page.GotoAsync(path);
            var box = await reader
                .Page.GetByRole(AriaRole.Columnheader, new() { Name = column })
                .Last.BoundingBoxAsync();
            Assert.True(box?.X + box?.Width <= 360, $"{column} is out of sight on {path}.");
        }

        await reader.Page.GotoAsync("/?knownAt=2021-04-09");
        AssertSays(await reader.ReadAsync("header"), "You are looking at the past");
    }

    private async Task<TestService> NewServiceAsync()
    {
        var service = await TestService.NewAsync(postgres);
        var market = new SmallMarket("2021-04-01", "2021-04-09")
            .Stock("A", 60)
            .Stock("B", 40)
            .From("2021-04-06", "A", 66)
            .Detail("A", "name", "A Company With A Long Name, Holdings Inc.");
        await service.Ledger.ImportAsync(market.Facts);
        await service.Ledger.CreateAsync("p", SmallMarket.Rulebook("extends: price-weighted", "2021-04-01"));
        await service.Ledger.CalculateAsync();
        return service;
    }
}
