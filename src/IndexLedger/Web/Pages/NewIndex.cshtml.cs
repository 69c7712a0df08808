using IndexLedger.Engine.Facts;
using IndexLedger.Files;
using IndexLedger.Files.Rulebooks;
using IndexLedger.Http;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Storage;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Mvc;

namespace IndexLedger.Web.Pages;

[Authorize(Access.Operator)]
internal sealed class NewIndexPage(ShippedRulebooks shipped) : ConsolePage
{
    public IReadOnlyList<ShippedRulebooks.Entry> ShippedRulebooks => shipped.All;

    /// <summary>The names that can serve as a universe.</summary>
    public IReadOnlyList<string> Universes { get; private set; } = [];

    /// <summary>An uploaded rulebook is shown as text, so that a mistake in it can be mended in place.</summary>
    public string? Yaml { get; private set; }

    public Task<IActionResult> OnPostAsync() => HandleFormAsync(CreateIndexAsync);

    protected override async Task LoadAsync()
    {
        var members = await Markets.LoadAsync(Reading.View, Markets.StreamsOf(FactKind.Members));
        var indices = await IndexRecord.AllAsync(Reading.View);
        Universes = [.. members.UniverseNames, .. indices.Select(index => index.Id)];
    }

    private async Task<IActionResult?> CreateIndexAsync()
    {
        string source = await TakeRulebookAsync();
        var file = Yaml is null ? RulebookFile.Shipped(source) : RulebookFile.Parse(Yaml, source);
        var baseDate = RequestValues.ParseDate(FormValue("baseDate"));
        decimal? baseValue = RequestValues.ParseDecimal(FormValue("baseValue"));
        var rulebook = file.With(FormValue("universe"), baseDate, baseValue);

        var command = new CreateIndex(Actor, Id: FormValue("id") ?? "", Source: source, rulebook);
        var (index, _) = await Call.SendAsync<Recorded<IndexReady>>(command);

        string created =
            $"Created {index.Id}, with base date {index.BaseDate:R}. Its levels appear here once they are calculated.";
        return RedirectWithSuccess("/", string.Join(' ', index.Notes.Prepend(created)));
    }

    /// <summary>
    /// Takes the uploaded file, else the typed text, else the shipped rulebook. The first two set <see cref="Yaml"/>.
    /// </summary>
    /// <returns>The rulebook's name.</returns>
    private async Task<string> TakeRulebookAsync()
    {
        string typed = Request.Form["yaml"].ToString();
        Yaml = string.IsNullOrWhiteSpace(typed) ? null : typed;

        if (Request.Form.Files is [{ Length: > 0 } chosen, ..])
        {
            var upload = await Uploads.ReadAsync(chosen);
            using var content = new MemoryStream();
            await upload.Open().CopyToAsync(content);
            Yaml = TextFiles.Decode(content.ToArray(), upload.Name);
            return upload.Name;
        }

        if (Yaml is not null)
            return "uploaded.yaml";
        return FormValue("shipped") ?? throw new UsageException("Choose a shipped rulebook, or give your own.");
    }
}
