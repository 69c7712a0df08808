using System.Collections.Concurrent;
using Deque.AxeCore.Playwright;
using Microsoft.Playwright;

namespace IndexLedger.Tests.Web;

/// <summary>One person's browser. It notes every error in its console and every host that it asks.</summary>
internal sealed class Visitor
{
    public Visitor(IPage page)
    {
        Page = page;
        page.Console += (_, message) => Errors.Enqueue($"{message.Type}: {message.Text}");
        page.PageError += (_, error) => Errors.Enqueue(error);
        page.Dialog += (_, dialog) => Errors.Enqueue($"A script opened a dialog: {dialog.Message}");
        page.Request += (_, request) => Hosts[new Uri(request.Url).Authority] = true;
    }

    public IPage Page { get; }

    public ConcurrentQueue<string> Errors { get; } = [];

    /// <summary>What the browser draws itself, such as a date field's icon, counts as an empty name.</summary>
    public ConcurrentDictionary<string, bool> Hosts { get; } = [];

    public async Task<Visitor> SignInAsync(string key)
    {
        await Page.GotoAsync("/");
        await Page.GetByLabel("Your key").FillAsync(key);
        await PressAsync("Sign in");
        return this;
    }

    public async Task PressAsync(string button)
    {
        await Page.GetByRole(AriaRole.Button, new() { Name = button, Exact = true }).ClickAsync();
        await Page.WaitForLoadStateAsync();
        await Page.Locator("form[aria-busy]").WaitForAsync(new() { State = WaitForSelectorState.Detached });
    }

    public async Task FollowAsync(string link)
    {
        await Page.GetByRole(AriaRole.Link, new() { Name = link }).First.ClickAsync();
        await Page.WaitForLoadStateAsync();
    }

    public async Task<string> ReadAsync(string selector = "main") =>
        await Page.Locator(selector).First.InnerTextAsync();

    public Task ChooseFileAsync(string name, string text) =>
        Page.Locator("input[type=file]")
            .SetInputFilesAsync(
                new FilePayload
                {
                    Name = name,
                    MimeType = "text/plain",
                    Buffer = System.Text.Encoding.UTF8.GetBytes(text),
                }
            );

    /// <summary>No error, no other host, nothing wider than the window, and no serious finding of axe.</summary>
    public async Task AssertSoundAsync()
    {
        Assert.Empty(Errors);
        Assert.Equal([new Uri(Page.Url).Authority], Hosts.Keys.Where(host => host.Length > 0));
        Assert.True(
            await Page.EvaluateAsync<bool>("document.documentElement.scrollWidth <= innerWidth"),
            $"{Page.Url} is wider than the window."
        );
        var findings = (await Page.RunAxe())
            .Violations.Where(finding => finding.Impact is "serious" or "critical")
            .Select(finding => $"{finding.Id}: {finding.Nodes[0].Html}")
            .ToList();
        Assert.True(findings.Count == 0, $"{Page.Url}\n{string.Join('\n', findings)}");
    }
}
