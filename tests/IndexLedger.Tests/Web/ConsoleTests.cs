using IndexLedger.Engine.Facts;
using IndexLedger.Ledger.Users;
using Microsoft.Playwright;

namespace IndexLedger.Tests.Web;

/// <summary>
/// A real browser against the real service. The index p holds one share each of A at 60 and of a stock with a hostile
/// id at 40, through 2021-06-08.
/// </summary>
public sealed class ConsoleTests(TestPostgres postgres, Chromium chromium, DemoLedger demoLedger)
    : IClassFixture<Chromium>,
        IAsyncDisposable
{
    private const string HostileId = "<b id=x>&B";
    private const string HostileName = "<img src=x onerror=alert(1)>\"'";

    private TestService? service;

    public async ValueTask DisposeAsync()
    {
        await chromium.CloseWindowsAsync();
        if (service is not null)
            await service.DisposeAsync();
    }

    [Fact]
    public async Task A_correction_goes_from_upload_to_vote_to_chart_and_the_past_still_shows_the_old_level()
    {
        var (url, keys, ledger) = await StartAsync();
        long before = await ledger.PositionAsync();
        var clerk = await (await chromium.VisitAsync(url)).SignInAsync(keys[Role.Operator]);
        await clerk.FollowAsync("Import");
        await clerk.ChooseFileAsync("fix.csv", "date,id,close\n2021-06-03,A,63");
        await clerk.PressAsync("Preview");
        AssertSays(
            await clerk.ReadAsync("#outcome"),
            "fix.csv",
            "1 correction",
            "the close of A on 2021-06-03",
            "300.00"
        );
        await clerk.AssertSoundAsync();
        await clerk.PressAsync("Confirm and record");
        AssertSays(await clerk.ReadAsync("#messages"), "Nothing was recorded", "reason");
        Assert.Equal(before, await ledger.PositionAsync());
        await clerk.Page.GetByLabel("Reason").FillAsync("the vendor's error");
        await clerk.PressAsync("Confirm and record");
        AssertSays(await clerk.ReadAsync("#outcome"), "Recorded at position", "open");

        var member = await (await chromium.VisitAsync(url)).SignInAsync(keys[Role.Committee]);
        string wrongLine = await LineAsync("/indices/p?on=2021-06-03");
        await member.Page.GotoAsync("/");
        await member.FollowAsync("Case 1, p");
        AssertSays(await member.ReadAsync(), "the vendor's error", "100.00", "103.00", "the committee decides");
        await member.AssertSoundAsync();
        await member.Page.GetByLabel("Your reason").FillAsync("a clear error");
        await member.PressAsync("Approve and restate");
        AssertSays(await member.ReadAsync(), "restated for 2021-06-03", "a clear error");

        Assert.NotEqual(wrongLine, await LineAsync("/indices/p?on=2021-06-03"));
        AssertSays(await member.ReadAsync(".heading"), "103.00", "restated under case 1");
        await member.Page.Locator(".plot").PressAsync("End");
        AssertSays(await member.ReadAsync("output"), "2021-06-03 · 103.00", "Restated");

        await member.Page.GetByLabel("As known at").FillAsync($"{before}");
        await member.PressAsync("Show");
        AssertSays(await member.ReadAsync(".band.known"), "the past", $"position {before}");
        Assert.Equal(
            ("100.00", wrongLine),
            (await member.ReadAsync(".figures b"), await member.Page.Locator("path.first").GetAttributeAsync("d"))
        );
        await member.AssertSoundAsync();
        await member.FollowAsync("What has changed since");
        AssertSays(await member.ReadAsync("table"), "restated", "100.00", "103.00");

        await member.Page.GotoAsync("/security?id=A");
        AssertSays(
            await member.ReadAsync("[aria-label='Corrected closes']"),
            "60.00",
            "replaced",
            "63.00",
            "the vendor's error"
        );
        await member.Page.GotoAsync("/indices/p/levels");
        await member.FollowAsync("2021-06-03");
        AssertSays(
            await member.ReadAsync(),
            "Imported fix.csv",
            "earlier version",
            "voted to approve",
            "price return 103.00"
        );

        async Task<string> LineAsync(string path)
        {
            await member.Page.GotoAsync(path);
            return await member.Page.Locator("path.first").GetAttributeAsync("d") ?? "";
        }
    }

    [Theory, InlineData(ColorScheme.Light, 1360), InlineData(ColorScheme.Dark, 768)]
    public async Task Every_page_is_sound_and_shows_hostile_text_as_text(ColorScheme scheme, int width)
    {
        var (url, keys, ledger) = await StartAsync();
        long corrected = (
            await ledger.ImportAsync(FactSet.Of([new Close(Day("2021-06-03"), HostileId, 41)]), HostileName)
        ).Position;
        var admin = await chromium.VisitAsync(url, scheme, width);
        await admin.Page.GotoAsync("/");
        await admin.AssertSoundAsync();
        await admin.SignInAsync(keys[Role.Admin]);
        string id = Uri.EscapeDataString(HostileId);
        (string Path, string Shows)[] pages =
        [
            ("/", HostileId),
            ("/indices/p", HostileName),
            ("/indices/p/constituents", HostileName),
            ($"/indices/e/review?why={id}", $"{HostileId} is in"),
            ("/indices/p/levels", "2021-06-08"),
            ("/indices/p/divisors", "first divisor"),
            ("/indices/p/rulebook", "weighs by price"),
            ("/indices/p/files", "Next open"),
            ("/indices/p/factsheet", HostileName),
            ("/indices/p/trace", "Recorded 3 closes"),
            ("/indices/p/propose", HostileId),
            ($"/security?id={id}", HostileName),
            ("/security?id=onerror", HostileName),
            ("/cases", HostileId),
            ("/cases/1", HostileName),
            ("/changes", HostileName),
            ("/import", HostileName),
            ("/new-index", "Universe"),
            ("/audit", HostileName),
            ("/audit/failures", "Dead letters"),
            ($"/audit/events/{corrected}", HostileId),
        ];

        foreach (var (path, shows) in pages)
        {
            await admin.Page.GotoAsync(path);
            AssertSays(await admin.ReadAsync(), shows);
            Assert.Equal(0, await admin.Page.Locator("#x, img[onerror]").CountAsync());
            await admin.AssertSoundAsync();
        }
    }

    [Fact]
    public async Task A_refused_form_keeps_what_was_typed_and_the_mended_one_goes_through()
    {
        var (url, keys, _) = await StartAsync();
        var clerk = await (await chromium.VisitAsync(url)).SignInAsync(keys[Role.Operator]);
        await clerk.FollowAsync("New index");
        await clerk.Page.GetByLabel("Id", new() { Exact = true }).FillAsync("mine");
        await clerk.ChooseFileAsync("mine.yaml", "extends: equal-weight\nunivrse: u\nbase_date: 2021-05-03");
        await clerk.PressAsync("Create the index");
        AssertSays(await clerk.ReadAsync("#messages"), "mine.yaml:2", "no key 'univrse'");
        var text = clerk.Page.GetByLabel("Or as text");
        await text.FillAsync((await text.InputValueAsync()).Replace("univrse", "universe"));
        await clerk.PressAsync("Create the index");
        AssertSays(await clerk.ReadAsync(), "Created mine", "No level yet");

        await clerk.PressAsync("Publish now");
        AssertSays(await clerk.ReadAsync(".message.done"), "Published");
        await clerk.Page.GotoAsync("/indices/mine/propose");
        await clerk.Page.GetByLabel("Ruling").SelectOptionAsync("force_out");
        foreach (var (field, value) in new[] { ("day", "2021-07-01"), ("security", "A"), ("reason", "sanctions") })
            await clerk.Page.Locator($"main [name={field}]").FillAsync(value);
        await clerk.PressAsync("Simulate");
        AssertSays(await clerk.ReadAsync(), "would drop A");
        await clerk.PressAsync("Put it to the committee");
        AssertSays(await clerk.ReadAsync(), "Case 1", "sanctions", "waits for a committee member");

        await clerk.FollowAsync("Audit");
        var bundle = await clerk.Page.RunAndWaitForDownloadAsync(() => clerk.PressAsync("Download the signed bundle"));
        Assert.Null(Ledger.Audit.Bundle.Read(await bundle.PathAsync()).Manifest.Scope.Index);
        await clerk.PressAsync("Verify the ledger");
        AssertSays(await clerk.ReadAsync(".message.done"), "Verified");
        await clerk.AssertSoundAsync();
    }

    [Fact]
    public async Task Roles_the_embargo_and_forgery_tokens_hold_and_a_revoked_key_ends_its_session()
    {
        var (url, keys, ledger) = await StartAsync();
        var member = await (await chromium.VisitAsync(url)).SignInAsync(keys[Role.Committee]);
        var reader = await (await chromium.VisitAsync(url)).SignInAsync(keys[Role.Reader]);
        foreach (
            string path in (string[])
                [
                    "/",
                    "/indices/e/review",
                    "/indices/e/review?review=2021-06-18&why=A",
                    "/api/v1/indices/e/files/pro_forma",
                ]
        )
        {
            AssertSays(await (await member.Page.APIRequest.GetAsync(path)).TextAsync(), "2021-06-18");
            Assert.DoesNotContain(
                "2021-06-18",
                (await (await reader.Page.APIRequest.GetAsync(path)).TextAsync())
                    .Replace("review=2021-06-18", "")
                    .Replace("value=\"2021-06-18\"", "")
            );
        }
        foreach (
            string path in (string[])
                ["/audit", "/audit/events/1", "/import", "/new-index", "/indices/p/propose", "/indices/p/trace"]
        )
        {
            Assert.Equal((path, 403), (path, (await reader.Page.GotoAsync(path))?.Status));
        }

        Assert.Equal(400, (await member.Page.APIRequest.PostAsync("/audit")).Status);
        Assert.Equal(
            401,
            (await member.Page.APIRequest.PostAsync("/api/v1/verifications", new() { DataObject = new { } })).Status
        );
        Assert.All(await member.Page.Context.CookiesAsync(), cookie =>
            Assert.True(cookie.HttpOnly && cookie.SameSite != SameSiteAttribute.None, cookie.Name)
        );
        var proxied = await reader.Page.APIRequest.GetAsync(
            "/sign-in",
            new() { Headers = [new("X-Forwarded-Proto", "https"), new("Cookie", "none=1")] }
        );
        AssertSays(proxied.Headers["set-cookie"], "secure");
        AssertSays(proxied.Headers["content-security-policy"], "default-src 'none'");

        await ledger.Session.SendAsync<Ledger.Storage.Recorded<string>>(
            new RevokeUser(Actor.OperatingSystemUser("owner"), "the-committee")
        );
        await member.Page.GotoAsync($"/sign-in?key={keys[Role.Admin]}");
        await member.Page.GotoAsync("/cases");
        Assert.EndsWith("/sign-in?next=%2Fcases", member.Page.Url);
    }

    [Fact]
    public async Task A_provider_signs_a_member_in_and_signing_out_ends_it()
    {
        await using var provider = await IdentityProvider.StartAsync();
        var prepared = await PrepareAsync();
        // Only the executable reads these settings, from its environment.
        var cli = new Executable("--database", prepared.Ledger.Database);
        cli.Environment["INDEXLEDGER_OIDC_AUTHORITY"] = provider.Options.Authority;
        cli.Environment["INDEXLEDGER_OIDC_AUDIENCE"] = provider.Options.Audience;
        cli.Environment["INDEXLEDGER_OIDC_CLIENT_ID"] = provider.Options.ClientId;
        cli.Environment["INDEXLEDGER_OIDC_CLIENT_SECRET"] = provider.Options.ClientSecret;
        using var node = await Node.StartAsync(
            cli,
            "serve",
            "--no-daily-run",
            "--signing-key",
            prepared.Folder["key.pem"]
        );
        var member = await chromium.VisitAsync(node.Url);
        await member.Page.GotoAsync("/indices/p?on=2021-06-03");
        await member.FollowAsync("through your organisation");

        AssertSays(await member.ReadAsync(".user"), "member-9", "committee");
        Assert.EndsWith("/indices/p?on=2021-06-03", member.Page.Url);
        await member.PressAsync("Sign out");
        await member.Page.GotoAsync("/");
        AssertSays(await member.ReadAsync(), "Your key");
    }

    [Fact]
    public async Task The_demo_prints_links_that_sign_in()
    {
        Chromium.SkipIfAbsent();
        await demoLedger.BuildAsync();
        using var demo = await Node.StartAsync(new Executable("--data", demoLedger.DataFolder), "demo");
        await Wait.UntilAsync(() => demo.Log.Contains("Sign in as committee"), "the links were printed");
        var visitor = await chromium.VisitAsync(demo.Url);
        foreach (string role in (string[])["operator", "committee"])
        {
            await visitor.Page.GotoAsync(
                demo.Log.Split('\n').Single(line => line.Contains($"Sign in as {role}")).Split(' ')[^1].Trim()
            );
            AssertSays(await visitor.ReadAsync("body"), $"demo-{role}", "Simulated data", "Open case", "dividend");
        }
        await visitor.AssertSoundAsync();
        await visitor.Page.GotoAsync("/reference");
        await visitor
            .Page.GetByText("/api/v1/indices/{id}/levels")
            .First.WaitForAsync(new() { State = WaitForSelectorState.Attached });
        Assert.Single(visitor.Hosts.Keys, host => host.Length > 0);
    }

    private async Task<Site> StartAsync()
    {
        var prepared = await PrepareAsync();
        string url = await prepared.ListenAsync();
        return new Site(url, prepared.Keys, prepared.Ledger);
    }

    private async Task<TestService> PrepareAsync()
    {
        Chromium.SkipIfAbsent();
        service = await TestService.NewAsync(postgres);
        var ledger = service.Ledger;
        await ledger.ImportAsync(
            new SmallMarket("2021-05-03", "2021-06-08")
                .Stock("A", 60)
                .Stock(HostileId, 40)
                .Stock("OTHER", 5, member: false)
                .Detail(HostileId, "name", HostileName)
                .Facts
        );
        await ledger.CreateAsync("p", SmallMarket.Rulebook("extends: price-weighted", "2021-05-03"));
        await ledger.CreateAsync(
            "e",
            SmallMarket.Rulebook("{extends: equal-weight, schedule: {reference: first tuesday}}", "2021-05-03")
        );
        await ledger.CalculateAsync();
        return service;
    }

    private sealed record Site(string Url, Dictionary<Role, string> Keys, TestLedger Ledger);
}
