using IndexLedger.Engine;
using IndexLedger.Files.Reports;
using IndexLedger.Http;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Queries;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Users;
using IndexLedger.Web.Parts;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.RazorPages;
using Microsoft.AspNetCore.WebUtilities;

namespace IndexLedger.Web;

/// <summary>What every page has: a reader, the two dates, and links that keep them.</summary>
[Authorize(Access.Reader)]
internal abstract class ConsolePage : PageModel
{
    private Reading? reading;

    public Reading Reading => reading ?? throw new InvalidOperationException("The page is not loaded.");

    public Actor Actor => Call.Actor;

    public bool IsDemo => Call.Options.IsDemo;

    /// <summary>The effective date that was asked for; null for the latest.</summary>
    public LocalDate? On { get; private set; }

    public long Latest { get; private set; }

    /// <summary>The last event known, where an earlier position than the latest is shown.</summary>
    public (long Position, Instant? RecordedAt)? Past { get; private set; }

    /// <summary>Why the page cannot be shown, or why a form was refused.</summary>
    public string? Error { get; private set; }

    public string? Done => TempData[nameof(Done)] as string;

    protected LedgerCall Call => HttpContext.RequestServices.GetRequiredService<LedgerCall>();

    /// <summary>Forms act on the ledger as it is now, so a view of the past has none.</summary>
    public bool May(Role role) => Past is null && Actor.Is(role);

    public string? Asked(string name) => Request.Query[name].ToString().Trim() is { Length: > 0 } text ? text : null;

    public string? Typed(string name) =>
        Request.HasFormContentType && Request.Form[name].ToString().Trim() is { Length: > 0 } text ? text : null;

    /// <summary>A link that keeps the two dates, unless <paramref name="values"/> sets or clears them.</summary>
    public string Link(string path, params IEnumerable<(string Name, object? Value)> values) =>
        Address(path, [("on", Asked("on")), ("knownAt", Asked("knownAt")), .. values]);

    /// <summary>This page with some values changed.</summary>
    public string Here(params IEnumerable<(string Name, object? Value)> values) =>
        Address(
            Request.Path,
            [
                .. Request
                    .Query.Where(part => part.Key != "handler")
                    .Select(part => (part.Key, (object?)part.Value.ToString())),
                .. values,
            ]
        );

    public TableView Table(Report report, string empty) => new(report, this, empty);

    public Task<IActionResult> OnGetAsync() => ShowAsync();

    protected abstract Task LoadAsync();

    protected async Task<IActionResult> ShowAsync()
    {
        Response.Headers.CacheControl = "no-cache, no-store";
        try
        {
            await OpenAsync();
            await LoadAsync();
            return Page();
        }
        catch (Exception error) when (error is RefusalException or UsageException)
        {
            var (status, detail, _) = Problem.FromException(error);
            // Those who read this have no terminal.
            Error =
                string.Join(
                        ". ",
                        detail
                            .Split(". ")
                            .Where(sentence => !sentence.Contains("'indexledger ", StringComparison.Ordinal))
                    )
                    .TrimEnd('.') + ".";
            return new ViewResult
            {
                ViewName = "/Web/Pages/Shared/Refused.cshtml",
                ViewData = ViewData,
                TempData = TempData,
                StatusCode = status,
            };
        }
    }

    /// <summary>Carries out a form. One that is refused is shown again, with the cause and with what was typed.</summary>
    /// <param name="act">Gives where to go next, or null to stay on the page.</param>
    protected async Task<IActionResult> ActAsync(Func<Task<IActionResult?>> act)
    {
        try
        {
            await OpenAsync();
            if (Past is not null)
                throw new UsageException("This page shows the past. Go back to now to change anything.");
            if (await act() is { } next)
                return next;
        }
        catch (Exception error) when (error is RefusalException or UsageException)
        {
            Error = error.Message;
        }
        return await ShowAsync();
    }

    protected IActionResult Finish(string path, string message)
    {
        // It travels in a cookie.
        TempData[nameof(Done)] = message.Length > 600 ? $"{message[..600]}…" : message;
        return LocalRedirect(path);
    }

    private async Task OpenAsync()
    {
        if (reading is not null)
            return;
        On = RequestValues.ParseDate(Asked("on"));
        reading = await Call.ReadAsync();
        var view = reading.View;
        Latest = Asked("knownAt") is null
            ? view.Position
            : (await reading.Ledger.ViewAsync(KnownAt.Now, view.Cancellation)).Position;
        if (view.Position < Latest)
        {
            Past = (
                view.Position,
                (await view.ListAsync(new EventQuery([StreamRange.Everything], view.Position - 1)))
                    .LastOrDefault()
                    ?.Stamp.RecordedAt
            );
        }
    }

    private static string Address(string path, IEnumerable<(string Name, object? Value)> values) =>
        QueryHelpers.AddQueryString(
            path,
            values
                .GroupBy(value => value.Name)
                .Select(same =>
                    KeyValuePair.Create(
                        same.Key,
                        ReportWriter.Exact(same.Last().Value) is { Length: > 0 } text ? text : null
                    )
                )
        );
}

/// <summary>A page that shows one value, which is loaded before any of the page is drawn.</summary>
internal abstract class ConsolePage<T> : ConsolePage
    where T : class
{
    private T? shown;

    public T Shown => shown ?? throw new InvalidOperationException("The page is not loaded.");

    protected abstract Task<T> ReadAsync();

    protected override async Task LoadAsync() => shown = await ReadAsync();
}
