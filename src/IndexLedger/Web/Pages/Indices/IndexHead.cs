using IndexLedger.Drawing;
using IndexLedger.Engine.Doubts;
using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Operations;
using IndexLedger.Ledger.Publishing;
using IndexLedger.Web.Parts;

namespace IndexLedger.Web.Pages.Indices;

/// <summary>What heads each page of an index: its name, its levels and its tabs.</summary>
/// <param name="Day">The last one published through the date asked for.</param>
internal sealed record IndexHead(ConsolePage Page, IndexRecord Index, PublishedDay? Day, Hold? Hold)
{
    public const int MostDoubtsShown = 3;

    /// <summary>The recalculations that wait for a vote. Empty for a reader.</summary>
    public IReadOnlyList<CaseRecord> OpenCases { get; init; } = [];

    /// <summary>Those of the day that is shown. Empty for a reader.</summary>
    public IReadOnlyList<Doubt> Doubts { get; init; } = [];

    public bool ShowsBasket => !Index.Rulebook.IsDerived && Page.Reading.Licensed.HasConstituents(Index.Id);

    /// <summary>Those that this reader can open.</summary>
    public IEnumerable<string> Underlyings => Index.Rulebook.Underlyings.Where(Page.Reading.Licensed.HasLevels);

    public string Title => Index.Rulebook.Name ?? Index.Id;

    /// <summary>Empty where the id is the title already.</summary>
    public string IdBesideTitle => Index.Rulebook.Name is null ? "" : Index.Id;

    public string DayText => Day is null ? "No level yet" : $"Close of {Display.LongDate(Day.Date)}";

    public bool IsBeforeDateAskedFor => Day?.Date < Page.On;

    public bool IsBackTested => Day is not null && Index.Rulebook.IsBackTested(Day.Date);

    public int? RestatedUnderCase => Day?.Stamp.Basis?.Case;

    /// <summary>A link to one of the index's tabs, given as the end of its path.</summary>
    public string Link(string tab, params IEnumerable<(string Name, object? Value)> values) =>
        Page.Link($"/indices/{Index.Id}{tab}", values);

    public static IEnumerable<Figure> ListFigures(PublishedDay day)
    {
        var today = day.Day.After.Levels;
        var before = day.Day.Before.Levels;
        yield return new Figure("Price return", today.PriceReturn, PreviousLevel: before.PriceReturn);
        yield return new Figure("Total return", today.TotalReturn, PreviousLevel: before.TotalReturn);
        yield return new Figure("Net return", today.NetReturn, PreviousLevel: before.NetReturn);
    }

    public IEnumerable<NavLink> ListTabs()
    {
        yield return CreateTab("Overview", "");
        if (!Index.Rulebook.IsDerived)
            yield return CreateTab("Live", "/live");
        if (ShowsBasket)
        {
            yield return CreateTab("Constituents", "/constituents");
            yield return CreateTab("Reviews", "/review");
        }

        yield return CreateTab("Levels", "/levels");
        if (ShowsBasket)
            yield return CreateTab("Divisors", "/divisors");
        yield return CreateTab("Rulebook", "/rulebook");
        yield return CreateTab("Files and notices", "/files");
        yield return CreateTab("Factsheet", "/factsheet");
        if (!Page.Actor.IsStaff)
            yield break;

        yield return CreateTab("Compare", "/compare");
        yield return CreateTab("Propose", "/propose");
    }

    private NavLink CreateTab(string label, string tab) =>
        new(label, Link(tab), IsCurrent: Page.Request.Path == $"/indices/{Index.Id}{tab}");

    public sealed record Figure(string Name, decimal Level, decimal PreviousLevel)
    {
        public decimal? Change => PreviousLevel > 0 ? (Level / PreviousLevel) - 1 : null;
    }
}
