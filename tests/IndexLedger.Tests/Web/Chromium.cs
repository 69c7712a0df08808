using Microsoft.Playwright;

namespace IndexLedger.Tests.Web;

/// <summary>The machine's own Chromium, started when a test first needs it.</summary>
public sealed class Chromium : IAsyncDisposable
{
    private static readonly string[] Names =
    [
        "chromium",
        "chromium-browser",
        "google-chrome",
        "chrome.exe",
        "Google Chrome",
    ];

    private static readonly string? Found = Environment.GetEnvironmentVariable("CHROMIUM")
        ?? (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Append("/Applications/Google Chrome.app/Contents/MacOS")
            .SelectMany(folder => Names.Select(name => Path.Combine(folder, name)))
            .FirstOrDefault(File.Exists);

    private readonly Lazy<Task<(IPlaywright Driver, IBrowser Browser)>> started = new(async () =>
    {
        var driver = await Playwright.CreateAsync();
        return (driver, await driver.Chromium.LaunchAsync(new() { ExecutablePath = Found, Args = ["--disable-quic"] }));
    });

    public static void SkipIfAbsent() =>
        Assert.SkipWhen(
            Found is null,
            "This test needs Chromium or Chrome: on PATH, or named by the variable CHROMIUM."
        );

    internal async Task<Visitor> VisitAsync(string url, ColorScheme scheme = ColorScheme.Light, int width = 1360)
    {
        var context = await (await started.Value).Browser.NewContextAsync(
            new()
            {
                BaseURL = url,
                ColorScheme = scheme,
                ViewportSize = new() { Width = width, Height = 900 },
            }
        );
        context.SetDefaultTimeout(60_000);
        return new(await context.NewPageAsync());
    }

    public async ValueTask DisposeAsync()
    {
        if (!started.IsValueCreated)
            return;
        var (driver, browser) = await started.Value;
        await browser.DisposeAsync();
        driver.Dispose();
    }
}
