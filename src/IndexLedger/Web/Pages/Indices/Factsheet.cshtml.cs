using IndexLedger.Engine;
using IndexLedger.Engine.Rulebooks;
using IndexLedger.Files.Rulebooks;
using IndexLedger.Ledger.Insights;
using IndexLedger.Web.Parts;

namespace IndexLedger.Web.Pages.Indices;

/// <summary>The overview's figures with the index's particulars, laid out for printing.</summary>
internal sealed class FactsheetPage : OverviewPage
{
    private decimal? baseValue;

    /// <summary>The one in force on the day that is shown.</summary>
    public Rulebook Rulebook => Index.Terms.RulebookOn(Day.Date);

    public bool ShowsBackTest => Data.Chart.BackTestWidth is not null;

    public override string? Benchmark => QueryValue("benchmark");

    /// <summary>All that this reader may compare the index with.</summary>
    public IReadOnlyList<string> Benchmarks { get; private set; } = [];

    public TableView YearsTable => new(this, PerformanceRows(ofYears: true));

    public IEnumerable<Particular> ListParticulars()
    {
        var rulebook = Rulebook;
        var baseDate = Index.Created.Date;
        yield return new Particular("Built on", RulebookReports.BuiltOn(rulebook));
        if (Head.ShowsBasket)
        {
            int constituents = Day.Day.AtClose().Basket.Constituents().Count();
            yield return new Particular("Constituents", $"{constituents:N0}");
        }

        yield return new Particular(
            Index.Rulebook.HasBaseValue ? "Base" : "Taken over",
            $"{baseValue:#,0.##} on {baseDate:R}"
        );
        if (Index.Rulebook.LaunchDate is { } launch && launch >= baseDate)
            yield return new Particular(launch > Reading.Today ? "Launch" : "Launched", launch.Iso());

        string[] currencies = [rulebook.Currency, .. rulebook.OtherCurrencies];
        yield return new Particular("Currencies", string.Join(", ", currencies));
        if (Benchmark is not null)
            yield return new Particular("Benchmark", Benchmark);
        yield return new Particular("Calendar", rulebook.Calendar);
        yield return new Particular("Rulebook", $"{Index.Created.Source}, version {Index.Terms.VersionOn(Day.Date)}");
        yield return new Particular("Ledger position", $"{Reading.View.Position}");
    }

    protected override async Task LoadAsync()
    {
        await base.LoadAsync();
        baseValue = await Reading.BaseValueAsync(Index);
        var names = await BenchmarkLines.NamesAsync(Reading);
        Benchmarks = names.FindAll(name => name != Id);
    }

    public sealed record Particular(string Term, string Text);
}
