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

/// <summary>What it shows is the names that can serve as a universe.</summary>
[Authorize(Access.Operator)]
internal sealed class NewIndexPage : ConsolePage<List<string>>
{
    private static readonly Lazy<List<(string Name, string? Title)>> ShippedTitles = new(() =>
        [.. RulebookFile.ShippedNames.Select(name => (name, RulebookFile.Shipped(name).Rulebook.Name))]
    );

    public static List<(string Name, string? Title)> Shipped => ShippedTitles.Value;

    /// <summary>An uploaded rulebook is shown as text, so that a mistake in it can be mended in place.</summary>
    public string? Yaml { get; private set; }

    public Task<IActionResult> OnPostAsync() =>
        ActAsync(async () =>
        {
            Yaml = Request.Form["yaml"].ToString() is var typed && !string.IsNullOrWhiteSpace(typed) ? typed : null;
            var upload = Request.Form.Files is [{ Length: > 0 } chosen, ..] ? await Uploads.ReadAsync(chosen) : null;
            if (upload is not null)
            {
                using var content = new MemoryStream();
                await upload.Open().CopyToAsync(content);
                Yaml = TextFiles.Decode(content.ToArray(), upload.Name);
            }
            string source = Yaml is null
                ? Typed("shipped") ?? throw new UsageException("Choose a shipped rulebook, or give your own.")
                : upload?.Name ?? "uploaded.yaml";
            var rulebook = (Yaml is null ? RulebookFile.Shipped(source) : RulebookFile.Parse(Yaml, source)).With(
                Typed("universe"),
                RequestValues.ParseDate(Typed("baseDate")),
                RequestValues.ParseDecimal(Typed("baseValue"))
            );
            var index = (
                await Call.SendAsync<Recorded<IndexReady>>(new CreateIndex(Actor, Typed("id") ?? "", source, rulebook))
            ).Result;
            return Finish(
                "/",
                string.Join(
                    ' ',
                    index.Notes.Prepend(
                        $"Created {index.Id}, with base date {index.BaseDate:R}. Its levels appear here once they are calculated."
                    )
                )
            );
        });

    protected override async Task<List<string>> ReadAsync() =>
        [
            .. (await Markets.LoadAsync(Reading.View, Markets.Of(FactKind.Members))).UniverseNames,
            .. (await IndexRecord.AllAsync(Reading.View)).Select(index => index.Id),
        ];
}
