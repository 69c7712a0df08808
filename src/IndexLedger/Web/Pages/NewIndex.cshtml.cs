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
    public static IReadOnlyList<(string Name, string Label)> TakeOverFields { get; } =
    [
        ("startingBasket", "Starting basket"),
        ("divisor", "Divisor"),
        ("totalReturnValue", "First total return"),
        ("netReturnValue", "First net return"),
        ("history", "Series of earlier price returns"),
        ("totalReturnHistory", "Series of earlier total returns"),
        ("netReturnHistory", "Series of earlier net returns"),
    ];

    public bool IsTakeOver => TakeOverFields.Any(each => FormValue(each.Name) is not null);

    public IReadOnlyList<ShippedRulebooks.Entry> ShippedRulebooks => shipped.All;

    /// <summary>The names that can serve as a universe.</summary>
    public IReadOnlyList<string> Universes { get; private set; } = [];

    /// <summary>An uploaded rulebook is shown as text, so that a mistake in it can be mended in place.</summary>
    public string? Yaml { get; private set; }

    /// <summary>The ids of the indices that can still be replaced or retired.</summary>
    public List<string> Unpublished { get; } = [];

    /// <summary>Set once the first review is asked for.</summary>
    public IndexReady? Preview { get; private set; }

    public string? BaseDate => FormValue("baseDate") ?? Given("base_date");

    public string? BaseValue => FormValue("baseValue") ?? Given("base_value");

    /// <summary>Another page may fill the form, by a link or by a form of its own.</summary>
    public string? Given(string name) => FormValue(name) ?? QueryValue(name);

    /// <summary>The handler's name may come in the form, which does not choose the method.</summary>
    public Task<IActionResult> OnPostAsync() =>
        FormValue("handler") == "Fill" ? OnPostFillAsync() : HandleFormAsync(CreateIndexAsync);

    /// <summary>For a rulebook that is too long for a link.</summary>
    public Task<IActionResult> OnPostFillAsync() => OnGetAsync();

    public Task<IActionResult> OnPostRetireAsync() => HandleFormAsync(RetireIndexAsync);

    protected override async Task LoadAsync()
    {
        var members = await Markets.LoadAsync(Reading.View, Markets.UniverseStreams);
        var indices = await IndexRecord.AllAsync(Reading.View);
        Universes = [.. members.UniverseNames, .. indices.Select(index => index.Id)];
        foreach (var index in indices)
        {
            if (!await index.HasPublishedAsync(Reading.View))
                Unpublished.Add(index.Id);
        }
        Yaml ??= GivenRulebook();
    }

    /// <summary>Untrimmed, since the first line's indent counts in YAML.</summary>
    private string? GivenRulebook()
    {
        var given = FormValue("rulebook") is null ? Request.Query["rulebook"] : Request.Form["rulebook"];
        return RequestValues.NullIfEmpty(given.ToString());
    }

    private async Task<IActionResult?> CreateIndexAsync()
    {
        string source = await TakeRulebookAsync();
        var file = Yaml is null ? RulebookFile.Shipped(source) : RulebookFile.Parse(Yaml, source);
        var baseDate = RequestValues.ParseDate(FormValue("baseDate"));
        decimal? baseValue = RequestValues.ParseDecimal(FormValue("baseValue"));
        var rulebook = ReadTakeOver().ApplyTo(file).With(FormValue("universe"), baseDate, baseValue);

        var command = new CreateIndex(Actor, Id: FormValue("id") ?? "", Source: source, rulebook)
        {
            Name = FormValue("name"),
            LaunchDate = RequestValues.ParseDate(FormValue("launchDate")),
            Replaces = FormValue("replace") is not null,
            DryRun = FormValue("step") == "preview",
        };
        var (index, _) = await Call.SendAsync<Recorded<IndexReady>>(command);
        if (command.DryRun)
        {
            Preview = index;
            return null;
        }

        string done = index.Replaces ? "Replaced" : "Created";
        string created =
            $"{done} {index.Id}, with base date {index.BaseDate:R}. Its levels appear here once they are calculated.";
        return RedirectWithSuccess("/", string.Join(' ', index.Notes.Prepend(created)));
    }

    private TakeOverOptions ReadTakeOver() =>
        new()
        {
            Basket = FormValue("startingBasket"),
            Divisor = RequestValues.ParseDecimal(FormValue("divisor")),
            TotalReturn = RequestValues.ParseDecimal(FormValue("totalReturnValue")),
            NetReturn = RequestValues.ParseDecimal(FormValue("netReturnValue")),
            History = FormValue("history"),
            TotalReturnHistory = FormValue("totalReturnHistory"),
            NetReturnHistory = FormValue("netReturnHistory"),
        };

    private async Task<IActionResult?> RetireIndexAsync()
    {
        string id = FormValue("retired") ?? throw new UsageException("Choose the index to retire.");
        await Call.SendAsync<Recorded<string>>(new RetireIndex(Actor, id, FormValue("reason")));
        return RedirectWithSuccess("/", $"Retired {id}. Its id is free, and the audit trail keeps it.");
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
