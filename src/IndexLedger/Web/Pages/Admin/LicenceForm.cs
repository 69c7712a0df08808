using IndexLedger.Http;

namespace IndexLedger.Web.Pages.Admin;

/// <summary>The fields with which a form limits a reader, a webhook or a folder.</summary>
/// <param name="Choices">The ids of the indices.</param>
internal sealed record LicenceForm(ConsolePage Page, IReadOnlyList<string> Choices)
{
    public string[] Indices => Page.Request.HasFormContentType ? [.. Page.Request.Form["index"].OfType<string>()] : [];

    public bool LevelsOnly => Page.FormValue("levelsOnly") is not null;

    public LocalDate? Until => RequestValues.ParseDate(Page.FormValue("until"));
}
