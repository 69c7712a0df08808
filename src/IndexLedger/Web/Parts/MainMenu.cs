using IndexLedger.Ledger.Users;

namespace IndexLedger.Web.Parts;

/// <summary>The links at the top of every page, as far as the user's role allows them.</summary>
internal static class MainMenu
{
    public static IEnumerable<NavLink> For(ConsolePage page)
    {
        string path = page.Request.Path;
        yield return new NavLink("Today", page.Link("/"), IsCurrent: path == "/" || IsUnder(path, "/indices"));
        yield return new NavLink("Cases", page.Link("/cases"), IsCurrent: IsUnder(path, "/cases"));
        yield return new NavLink("Changes", page.Link("/changes"), IsCurrent: path == "/changes");
        if (page.Actor.Is(Role.Operator))
        {
            yield return new NavLink(
                "Import",
                page.Link("/import"),
                IsCurrent: path is "/import" or "/correct" or "/withdraw" or "/new-index"
            );
        }
        if (page.Actor.IsStaff)
        {
            bool isDesigning = path == "/design" || IsUnder(path, "/backtests");
            yield return new NavLink("Design", page.Link("/design"), IsCurrent: isDesigning);
            yield return new NavLink("Audit", page.Link("/audit"), IsCurrent: IsUnder(path, "/audit"));
            yield return new NavLink(
                "Access",
                page.Link("/licences"),
                IsCurrent: path is "/users" or "/licences" or "/webhooks"
            );
        }
    }

    private static bool IsUnder(string path, string section) => path.StartsWith(section, StringComparison.Ordinal);
}
