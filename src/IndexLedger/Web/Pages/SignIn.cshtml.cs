using IndexLedger.Hosting;
using IndexLedger.Http;
using IndexLedger.Ledger.Users;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.RazorPages;

namespace IndexLedger.Web.Pages;

[AllowAnonymous]
internal sealed class SignInPage(ServiceOptions options, KnownUsers users) : PageModel
{
    public string? Error { get; private set; }

    public bool HasProvider => options.Oidc?.ClientId is not null;

    /// <summary>Where to go once signed in. It is never another site.</summary>
    public string Next
    {
        get
        {
            string next = Request.Query["next"].ToString();
            return Url.IsLocalUrl(next) ? next : "/";
        }
    }

    /// <summary>
    /// A browser would drop the session's cookie, which needs TLS. Behind a proxy there is no telling.
    /// </summary>
    private bool LacksHttps =>
        !Request.IsHttps && !Request.IsPlainLoopback() && !Request.Headers.ContainsKey("X-Forwarded-For");

    public async Task<IActionResult> OnGetAsync(string? key, string? failed)
    {
        // A key in an address ends up in histories and logs, so only the demo takes one there.
        if (key is not null && options.IsDemo)
            return await OnPostAsync(key);

        Error = ExplainFailure(failed);
        return Page();
    }

    public async Task<IActionResult> OnPostAsync(string? key)
    {
        var directory = await users.GetCurrentAsync(HttpContext);
        if (directory.WithKey(key ?? "") is not { } user)
        {
            Error = "That key is not known to this ledger, or has been revoked.";
            return Page();
        }

        if (user.Role == Role.Client)
        {
            Error = "A client's key submits baskets through the API, and does not open the console.";
            return Page();
        }

        await Sessions.StartAsync(HttpContext, user);
        return LocalRedirect(Next);
    }

    public IActionResult OnGetProvider()
    {
        if (!HasProvider)
            return NotFound();
        return Challenge(new AuthenticationProperties { RedirectUri = Next }, Sessions.ProviderScheme);
    }

    public async Task<IActionResult> OnPostOutAsync()
    {
        await HttpContext.SignOutAsync(Sessions.Scheme);
        return LocalRedirect("/sign-in");
    }

    private string? ExplainFailure(string? cause)
    {
        if (cause == Sessions.FailedWithoutRole)
        {
            return "Your organisation signed you in, but gave you no role here. "
                + "Ask for reader, operator, committee or admin.";
        }

        if (cause == Sessions.FailedAtProvider)
            return "Your organisation's sign-in did not succeed. Try again.";
        return LacksHttps ? "Signing in from another machine needs HTTPS. Ask for the https:// address." : null;
    }
}
