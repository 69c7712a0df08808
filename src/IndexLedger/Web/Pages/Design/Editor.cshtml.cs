using IndexLedger.Engine;
using IndexLedger.Engine.Rulebooks;
using IndexLedger.Files.Rulebooks;
using IndexLedger.Http;
using IndexLedger.Ledger.Backtesting;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Insights;
using IndexLedger.Ledger.Operations;
using IndexLedger.Ledger.Publishing;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Mvc;

namespace IndexLedger.Web.Pages.Design;

/// <summary>Where a designer writes a rulebook, sees its mistakes, and runs it.</summary>
[Authorize(Access.Staff)]
internal sealed class EditorPage(ShippedRulebooks shipped) : ConsolePage
{
    private const string OwnName = "mine";
    private const string FirstDraft = "extends: equal-weight\n";
    private const int EarlierShown = 10;

    private BacktestRequest? earlier;

    public IReadOnlyList<ShippedRulebooks.Entry> ShippedRulebooks => shipped.All;

    public IReadOnlyList<string> Universes { get; private set; } = [];

    public IReadOnlyList<string> Benchmarks { get; private set; } = [];

    public IReadOnlyList<BacktestListed> Latest { get; private set; } = [];

    /// <summary>What a check found, where it found no mistake.</summary>
    public string? Verdict { get; private set; }

    public IReadOnlyList<RulebookProblem> Mistakes { get; private set; } = [];

    public string Yaml => Request.HasFormContentType ? Request.Form["yaml"].ToString() : Draft();

    /// <summary>Those that lie in another rulebook, or in a varied value.</summary>
    public IEnumerable<RulebookProblem> MistakesElsewhere => Mistakes.Except(Lines().SelectMany(line => line.Mistakes));

    public IEnumerable<(string Text, List<RulebookProblem> Mistakes)> Lines() =>
        Yaml.ReplaceLineEndings("\n")
            .Split('\n')
            .Select(
                (text, place) =>
                    (text, Mistakes.Where(mistake => mistake.Origin == new Origin(OwnName, place + 1)).ToList())
            );

    /// <summary>As it was typed, or else as it was in the back-test that is being edited.</summary>
    public string? Field(string name)
    {
        if (Request.HasFormContentType || earlier is null)
            return FormValue(name);
        return name switch
        {
            "universe" => earlier.Universe,
            "baseDate" => earlier.BaseDate?.Iso(),
            "through" => earlier.Through?.Iso(),
            "vary" => string.Join('\n', earlier.Vary),
            "benchmark" => earlier.Benchmark,
            "return" => Words.Name(earlier.Return),
            "cashRate" => earlier.CashRate,
            "beside" => earlier.Rulebooks.ElementAtOrDefault(1)?.Name,
            _ => null,
        };
    }

    public Task<IActionResult> OnPostAsync() => HandleFormAsync(CheckAndRunAsync);

    protected override async Task LoadAsync()
    {
        var cancellation = HttpContext.RequestAborted;
        if (Guid.TryParse(QueryValue("from"), out var id))
            earlier = BacktestJobs.RequestOf(await BacktestJobs.GetAsync(Reading.Ledger, id, cancellation));

        var members = await Markets.LoadCachedAsync(Reading.View, Markets.UniverseStreams);
        var indices = await Reading.IndicesAsync();
        Universes = [.. members.UniverseNames, .. indices.Select(index => index.Id)];
        Benchmarks = await Benchmark.NamesAsync(Reading);
        Latest = await BacktestJobs.LatestAsync(Reading.Ledger, EarlierShown, cancellation);
    }

    private string Draft()
    {
        if (earlier?.Rulebooks[0] is { } source)
            return source.Text ?? $"extends: {source.Name}\n";
        var chosen = shipped.All.FirstOrDefault(entry => entry.Name == QueryValue("start"));
        return chosen is null ? FirstDraft : RulebookFile.Shipped(chosen.Name).Without(RulebookFile.IdentityKeys).Text;
    }

    private async Task<IActionResult?> CheckAndRunAsync()
    {
        var request = ReadRequest();
        try
        {
            int count = BacktestJobs.VariantsOf(request).Count;
            Verdict = $"There is no mistake. It makes {Words.Count(count, "variant")}.";
        }
        catch (RulebookException refusal)
        {
            Mistakes = refusal.Problems;
            return null;
        }

        if (FormValue("action") != "run")
            return null;
        var job = await Call.SendAsync<Job>(BacktestJobs.Start(Reading, request));
        return LocalRedirect($"/backtests/{job.Id}");
    }

    private BacktestRequest ReadRequest()
    {
        var own = new RulebookSource(OwnName, Yaml);
        const StringSplitOptions NoBlanks = StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;
        return new BacktestRequest(FormValue("beside") is { } other ? [own, new RulebookSource(other)] : [own])
        {
            Universe = FormValue("universe"),
            BaseDate = RequestValues.ParseDate(FormValue("baseDate")),
            Through = RequestValues.ParseDate(FormValue("through")),
            Vary = FormValue("vary")?.Split('\n', NoBlanks) ?? [],
            Benchmark = FormValue("benchmark"),
            Return = Words.Choose<ReturnKind>(FormValue("return") ?? "total"),
            CashRate = FormValue("cashRate"),
        };
    }
}
