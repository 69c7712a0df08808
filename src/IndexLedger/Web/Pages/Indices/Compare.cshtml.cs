using IndexLedger.Drawing;
using IndexLedger.Engine;
using IndexLedger.Files.Providers;
using IndexLedger.Files.Reports;
using IndexLedger.Http;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Publishing;
using IndexLedger.Ledger.Queries;
using IndexLedger.Ledger.Shadowing;
using IndexLedger.Ledger.Storage;
using IndexLedger.Web.Parts;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Mvc;

namespace IndexLedger.Web.Pages.Indices;

/// <summary>The gap to another index, a series or a provider's files, and the causes of each break.</summary>
[Authorize(Access.Staff)]
[Upload]
internal sealed class ComparePage : IndexPage<ComparePage.Choices>
{
    private IndexComparison? comparison;

    public string? With => Given("with") ?? Data.Tie?.Series;

    public ReturnKind Return =>
        RequestValues.ParseChoice<ReturnKind>(Given("return"))
        ?? (IsTiedSeries ? Data.Tie?.Return : null)
        ?? ReturnKind.Price;

    public bool Rebases => Given("rebase") is not null;

    public bool IsTiedSeries => Data.Tie is { } tie && With == tie.Series;

    /// <summary>Why there is no comparison, though one was asked for.</summary>
    public string? Obstacle { get; private set; }

    /// <summary>Of the day that was clicked, or of the uploaded files' only day.</summary>
    public Report? Causes { get; private set; }

    public IEnumerable<string> Summary => comparison?.Summarise() ?? [];

    public Chart? Chart => comparison is null ? null : DrawGap(comparison);

    public TableView? BreaksTable =>
        comparison is null
            ? null
            : new TableView(this, comparison.ReportDays(onlyBreaks: true), "The gap has no break.")
            {
                Columns = ["date", "ours", "theirs", "gap_bp", "looks_like"],
                IsReversed = true,
                Link = Files is null ? new ColumnLink("date", LinkToCauses) : null,
            };

    private ProviderData? Files { get; set; }

    public Task<IActionResult> OnPostAsync() => HandleFormAsync(ReadFilesAsync);

    public Task<IActionResult> OnPostTieAsync() => HandleFormAsync(() => TieAsync(FormValue("series")));

    public Task<IActionResult> OnPostUntieAsync() => HandleFormAsync(() => TieAsync(series: null));

    protected override async Task<Choices> ReadAsync()
    {
        var indices = (await Reading.IndicesAsync()).Select(index => index.Id).Where(id => id != Id);
        var series = (await ImportedLevels.LoadAsync(Reading.View)).Names;
        return new Choices([.. indices], series, await IndexTied.FindAsync(Reading.View, Id));
    }

    protected override async Task LoadAsync()
    {
        await base.LoadAsync();
        if (With is null && Files is null)
            return;

        var query = new CompareQuery(Id, Files is { Levels.Count: > 0 } ? null : With)
        {
            Files = Files,
            Return = Return,
            To = On,
            Rebases = Rebases,
            ToleranceBp = IsTiedSeries ? Data.Tie?.ToleranceBp : null,
        };
        try
        {
            comparison = await query.RunAsync(Reading);
            var day = Files is null
                ? RequestValues.ParseDate(QueryValue("day"))
                : Files.Holdings.Max(holding => (LocalDate?)holding.Date);
            if (day is { } shown)
                Causes = (await (query with { On = shown }).RunAsync(Reading)).ReportCauses();
        }
        catch (RefusalException refusal)
        {
            Obstacle = refusal.Message;
        }
    }

    private string? Given(string name) => FormValue(name) ?? QueryValue(name);

    private string LinkToCauses(object day) => LinkToSelf(("day", day));

    private Chart DrawGap(IndexComparison of) =>
        new(
            $"The gap between {of.Index} and {of.Other}",
            of.Days.ConvertAll(day => day.Date),
            [
                new ChartLine(
                    "Ours over theirs, in bp",
                    CssClass: "first",
                    [.. of.Days.Select(day => (decimal?)day.GapBp)]
                ),
            ]
        )
        {
            Marks =
            [
                .. of
                    .Breaks.Where(found => found.Kind != BreakKind.Drift)
                    .Select(found => new ChartMark(found.Date, "Break", CssClass: "restated")),
            ],
            DayLink = Files is null ? LinkToCauses(Drawing.Chart.DayPlaceholder) : null,
            SnapsToMarks = true,
        };

    private async Task<IActionResult?> ReadFilesAsync()
    {
        if (!Request.Form.Files.Any(file => file.FileName.Length > 0))
            throw new UsageException("Choose one or more files.");

        Files = ProviderFiles.Read(await Uploads.ReadAllAsync(Request));
        return null;
    }

    private async Task<IActionResult?> TieAsync(string? series)
    {
        var command = new TieIndex(Actor, Id, series, FormValue("reason"))
        {
            Return = FormValue("return"),
            ToleranceBp = RequestValues.ParseDecimal(FormValue("tolerance")),
            Holds = FormValue("hold") is not null,
        };
        var (outcome, _) = await Call.SendAsync<Recorded<string>>(command);
        return RedirectWithSuccess($"/indices/{Id}/compare", outcome);
    }

    public sealed record Choices(List<string> Indices, List<string> Series, IndexTied? Tie);
}
