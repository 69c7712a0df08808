using IndexLedger.Hosting;
using IndexLedger.Http;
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

    public string Next => Request.Query["next"].ToString() is var next && Url.IsLocalUrl(next) ? next : "/";

    /// <summary>A key in an address ends up in histories and logs, so only the demo takes one there.</summary>
    public async Task<IActionResult> OnGetAsync(string? key, string? failed)
    {
        if (key is not null && options.IsDemo)
            return await OnPostAsync(key);
        Error = failed switch
        {
            "no-role" =>
                "Your organisation signed you in, but gave you no role here. Ask for reader, operator, committee or admin.",
            "provider" => "Your organisation's sign-in did not succeed. Try again.",
            _ when !Request.IsHttps && !Request.IsPlainLoopback() && !Request.Headers.ContainsKey("X-Forwarded-For") =>
                "Signing in from another machine needs HTTPS. Ask for the https:// address.",
            _ => null,
        };
        return Page();
    }

    public async Task<IActionResult> OnPostAsync(string? key)
    {
        if ((await users.GetCurrentAsync(HttpContext)).WithKey(key ?? "") is not { } user)
        {
            Error = "That key is not known to this ledger, or has been revoked.";
            return Page();
        }
        await Sessions.StartAsync(HttpContext, user);
        return LocalRedirect(Next);
    }

    public IActionResult OnGetProvider() =>
        HasProvider
            ? Challenge(new AuthenticationProperties { RedirectUri = Next }, Sessions.ProviderScheme)
            : NotFound();

    public async Task<IActionResult> OnPostOutAsync()
    {
        await HttpContext.SignOutAsync(Sessions.Scheme);
        return LocalRedirect("/sign-in");
    }
}
