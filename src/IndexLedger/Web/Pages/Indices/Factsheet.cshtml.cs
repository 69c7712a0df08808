using IndexLedger.Engine;
using IndexLedger.Engine.Rulebooks;
using IndexLedger.Files.Rulebooks;

namespace IndexLedger.Web.Pages.Indices;

/// <summary>The overview's figures with the index's particulars, laid out for printing.</summary>
internal sealed class FactsheetPage : OverviewPage
{
    /// <summary>The one in force on the day that is shown.</summary>
    public Rulebook Rulebook => Index.Terms.RulebookOn(Day.Date);

    public bool ShowsBackTest => Data.Chart.BackTestWidth is not null;

    public IEnumerable<Particular> ListParticulars()
    {
        var rulebook = Rulebook;
        var baseDate = Index.Created.Date;
        yield return new Particular("Built on", RulebookReports.BuiltOn(rulebook));
        if (!rulebook.IsDerived)
        {
            int constituents = Day.Day.AtClose().Basket.Constituents().Count();
            yield return new Particular("Constituents", $"{constituents:N0}");
        }

        yield return new Particular("Base", $"{rulebook.BaseValue:#,0.##} on {baseDate:R}");
        if (Index.Rulebook.LaunchDate is { } launch && launch >= baseDate)
            yield return new Particular("Launched", launch.Iso());

        string[] currencies = [rulebook.Currency, .. rulebook.OtherCurrencies];
        yield return new Particular("Currencies", string.Join(", ", currencies));
        yield return new Particular("Calendar", rulebook.Calendar);
        yield return new Particular("Rulebook", $"{Index.Created.Source}, version {Index.Terms.VersionOn(Day.Date)}");
        yield return new Particular("Ledger position", $"{Reading.View.Position}");
    }

    public sealed record Particular(string Term, string Text);
}
