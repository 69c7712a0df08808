using IndexLedger.Engine;
using IndexLedger.Files.Reports;
using IndexLedger.Http;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Queries;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Users;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.RazorPages;
using Microsoft.AspNetCore.WebUtilities;

namespace IndexLedger.Web;

/// <summary>
/// What every page has: a reader, the two dates (<c>on</c> and <c>knownAt</c>), and links that keep them.
/// </summary>
[Authorize(Access.Reader)]
internal abstract class ConsolePage : PageModel
{
    private const string SuccessKey = "Done";

    // The message travels in a cookie.
    private const int MaxSuccessLength = 600;

    private Reading? reading;

    public Reading Reading => reading ?? throw NotLoaded();

    public Actor Actor => Call.Actor;

    public bool IsDemo => Call.Options.IsDemo;

    /// <summary>The effective date that was asked for; null for the latest.</summary>
    public LocalDate? On { get; private set; }

    public long LatestPosition { get; private set; }

    /// <summary>The last event known, where an earlier position than the latest is shown.</summary>
    public PastPosition? Past { get; private set; }

    public bool IsPast => Past is not null;

    /// <summary>Why the page cannot be shown, or why a form was refused.</summary>
    public string? Error { get; private set; }

    /// <summary>What the form that led here has done.</summary>
    public string? Success => TempData[SuccessKey] as string;

    protected LedgerCall Call => HttpContext.RequestServices.GetRequiredService<LedgerCall>();

    /// <summary>Forms act on the ledger as it is now, so a view of the past has none.</summary>
    public bool CanActAs(Role role) => !IsPast && Actor.Is(role);

    /// <summary>Null where it is missing or blank.</summary>
    public string? QueryValue(string name) => TrimToNull(Request.Query[name].ToString());

    /// <summary>Null where it is missing or blank, or no form was sent.</summary>
    public string? FormValue(string name) =>
        Request.HasFormContentType ? TrimToNull(Request.Form[name].ToString()) : null;

    /// <summary>A link that keeps the two dates, unless <paramref name="values"/> sets or clears them.</summary>
    public string Link(string path, params IEnumerable<(string Name, object? Value)> values) =>
        BuildAddress(path, [("on", QueryValue("on")), ("knownAt", QueryValue("knownAt")), .. values]);

    /// <summary>This page with some values changed.</summary>
    public string LinkToSelf(params IEnumerable<(string Name, object? Value)> values)
    {
        var current = Request
            .Query.Where(parameter => parameter.Key != "handler")
            .Select(parameter => (parameter.Key, (object?)parameter.Value.ToString()));
        return BuildAddress(Request.Path, [.. current, .. values]);
    }

    /// <summary>The names in this page's query that a form should send again.</summary>
    public string[] QueryNamesExcept(params string[] dropped) =>
        [.. Request.Query.Keys.Except([.. dropped, "handler"])];

    public Task<IActionResult> OnGetAsync() => ShowAsync();

    protected static InvalidOperationException NotLoaded() => new("The page is not loaded.");

    /// <summary>Reads all that the page shows, before any of it is drawn.</summary>
    protected abstract Task LoadAsync();

    protected string RouteValue(string name) => $"{RouteData.Values[name]}";

    /// <summary>
    /// Carries out a form. One that is refused is shown again, with the cause and with what was typed.
    /// </summary>
    /// <param name="carryOut">Gives where to go next, or null to stay on the page.</param>
    protected async Task<IActionResult> HandleFormAsync(Func<Task<IActionResult?>> carryOut)
    {
        try
        {
            await OpenLedgerAsync();
            if (IsPast)
                throw new UsageException("This page shows the past. Go back to now to change anything.");

            var next = await carryOut();
            if (next is not null)
                return next;
        }
        catch (Exception error) when (error is RefusalException or UsageException)
        {
            Error = error.Message;
        }

        return await ShowAsync();
    }

    protected IActionResult RedirectWithSuccess(string path, string message)
    {
        TempData[SuccessKey] = message.Length > MaxSuccessLength ? $"{message[..MaxSuccessLength]}…" : message;
        return LocalRedirect(path);
    }

    private async Task<IActionResult> ShowAsync()
    {
        Response.Headers.CacheControl = "no-cache, no-store";
        try
        {
            await OpenLedgerAsync();
            await LoadAsync();
            return Page();
        }
        catch (Exception error) when (error is RefusalException or UsageException)
        {
            return ShowRefusal(Problem.FromException(error));
        }
    }

    private ViewResult ShowRefusal(Problem problem)
    {
        Error = RemoveCommandLineAdvice(problem.Detail);
        return new ViewResult
        {
            ViewName = "/Web/Pages/Shared/Refused.cshtml",
            ViewData = ViewData,
            TempData = TempData,
            StatusCode = problem.Status,
        };
    }

    private async Task OpenLedgerAsync()
    {
        if (reading is not null)
            return;

        On = RequestValues.ParseDate(QueryValue("on"));
        reading = await Call.ReadAsync();
        var view = reading.View;
        LatestPosition = view.Position;
        if (QueryValue("knownAt") is null)
            return;

        var latest = await reading.Ledger.ViewAsync(KnownAt.Now, view.Cancellation);
        LatestPosition = latest.Position;
        if (view.Position < latest.Position)
        {
            var lastEvents = await view.ListAsync(new EventQuery([StreamRange.Everything], After: view.Position - 1));
            Past = new PastPosition(view.Position, lastEvents.LastOrDefault()?.Stamp.RecordedAt);
        }
    }

    /// <summary>Those who read the console have no terminal.</summary>
    private static string RemoveCommandLineAdvice(string message)
    {
        var sentences = message.Split(". ");
        var kept = sentences.Where(sentence => !sentence.Contains("'indexledger ", StringComparison.Ordinal));
        return string.Join(". ", kept).TrimEnd('.') + ".";
    }

    /// <summary>Of several values with one name the last counts, and one that is null or empty is left out.</summary>
    private static string BuildAddress(string path, IEnumerable<(string Name, object? Value)> values)
    {
        var query = new OrderedDictionary<string, string?>();
        foreach (var (name, value) in values)
            query[name] = RequestValues.NullIfEmpty(ReportWriter.Exact(value));
        return QueryHelpers.AddQueryString(path, query);
    }

    private static string? TrimToNull(string text) => RequestValues.NullIfEmpty(text.Trim());
}

/// <summary>A page that loads one value.</summary>
internal abstract class ConsolePage<TData> : ConsolePage
    where TData : class
{
    private TData? data;

    public TData Data => data ?? throw NotLoaded();

    protected abstract Task<TData> ReadAsync();

    protected override async Task LoadAsync() => data = await ReadAsync();
}
