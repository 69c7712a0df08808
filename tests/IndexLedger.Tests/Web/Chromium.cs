using Microsoft.Playwright;

namespace IndexLedger.Tests.Web;

/// <summary>The machine's own Chromium, started when a test first needs it.</summary>
public sealed class Chromium : IAsyncDisposable
{
    private const string MacFolder = "/Applications/Google Chrome.app/Contents/MacOS";
    private const int WindowHeight = 900;
    private const int TimeoutMilliseconds = 60_000;

    // The headless shell comes first. It is the same browser without its toolbars, for a third of the CPU time.
    private static readonly string[] ProgramNames =
    [
        "chromium-headless-shell",
        "chromium",
        "chromium-browser",
        "google-chrome",
        "chrome.exe",
        "Google Chrome",
    ];

    private static readonly string? ProgramPath = Environment.GetEnvironmentVariable("CHROMIUM") ?? FindProgram();

    private IPlaywright? driver;
    private IBrowser? browser;

    public static void SkipIfAbsent() =>
        Assert.SkipWhen(
            ProgramPath is null,
            "This test needs Chromium or Chrome: on PATH, or named by the variable CHROMIUM."
        );

    public async ValueTask DisposeAsync()
    {
        if (browser is not null)
            await browser.DisposeAsync();
        driver?.Dispose();
    }

    /// <summary>Opens a window that shares no cookies with any other.</summary>
    internal async Task<Visitor> VisitAsync(string url, ColorScheme scheme = ColorScheme.Light, int width = 1360)
    {
        driver ??= await Playwright.CreateAsync();
        browser ??= await driver.Chromium.LaunchAsync(
            new BrowserTypeLaunchOptions { ExecutablePath = ProgramPath, Args = ["--disable-quic", "--disable-gpu"] }
        );

        var window = new BrowserNewContextOptions
        {
            BaseURL = url,
            ColorScheme = scheme,
            ViewportSize = new ViewportSize { Width = width, Height = WindowHeight },
        };
        var context = await browser.NewContextAsync(window);
        context.SetDefaultTimeout(TimeoutMilliseconds);
        return new Visitor(await context.NewPageAsync());
    }

    internal async Task CloseWindowsAsync()
    {
        foreach (var context in browser?.Contexts.ToList() ?? [])
            await context.CloseAsync();
    }

    private static string? FindProgram()
    {
        string searchPath = Environment.GetEnvironmentVariable("PATH") ?? "";
        string[] folders = [.. searchPath.Split(Path.PathSeparator), MacFolder];
        var candidates = ProgramNames.SelectMany(name => folders.Select(folder => Path.Combine(folder, name)));
        return candidates.FirstOrDefault(File.Exists);
    }
}
