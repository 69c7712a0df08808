using IndexLedger.Drawing;
using IndexLedger.Engine;
using IndexLedger.Engine.Market;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Insights;
using IndexLedger.Web.Parts;

namespace IndexLedger.Web.Pages;

internal sealed class SecurityPage : ConsolePage<SecurityPage.Profile>
{
    private const int MonthsOfComingActions = 3;

    // In the reports of closes and of actions.
    private const int DateColumn = 0;
    private const int CloseColumn = 1;

    private static readonly int[] PeriodsInYears = [1, 5];
    private static readonly string[] AttributesShown = ["type", "sector", "exchange", "country", "currency"];

    public string Id => QueryValue("id") ?? "";

    public string Name => Data.Security.Attribute("name", Data.Day) ?? Data.Security.Id;

    public string Description
    {
        get
        {
            var values = AttributesShown.Select(attribute => Data.Security.Attribute(attribute, Data.Day));
            return string.Join(" · ", values.OfType<string>());
        }
    }

    public string Identifiers => FindSecurities.IdentifiersOf(Data.Security, Data.Day);

    public Segments Periods => new("Period", PeriodsInYears.Select(LinkToPeriod));

    public string AuditLink => Link("/audit", ("security", Data.Security.Id), ("kind", "all"));

    public TableView HoldersTable =>
        new(this, Data.Holders, "None. An index's Reviews tab says why not.")
        {
            Link = new ColumnLink("index", index => Link($"/indices/{index}/review", ("why", Data.Security.Id))),
        };

    public TableView ActionsTable => new(this, Data.Actions, "None in this period.") { IsReversed = true };

    private int Years => QueryValue("range") == "5Y" ? 5 : 1;

    public TableView TabulateMatches(Report matches) =>
        new(this, matches, "None. Try part of a name or a ticker, or another date.") { IsMain = true };

    public TableView TabulateCloses(Report closes) =>
        new(this, closes, "None in this period. Choose an earlier date above.") { IsMain = true, IsReversed = true };

    /// <summary>Every version of the closes that have more than one.</summary>
    public TableView TabulateCorrections(Report closes)
    {
        var correctedDays = closes.Rows.GroupBy(DateOf).Where(versions => versions.Count() > 1);
        var corrected = closes with { Title = "Corrected closes", Rows = [.. correctedDays.SelectMany(day => day)] };
        return new TableView(this, corrected, "None in this period.");
    }

    public Chart DrawCloses(Report closes)
    {
        // Each day has its versions in the order in which they were recorded.
        var days = closes.Rows.GroupBy(DateOf, row => (decimal?)row[CloseColumn]).ToList();
        var dates = days.ConvertAll(day => day.Key);
        var correctedDates = days.Where(day => day.Count() > 1).Select(day => day.Key).ToList();
        var actionDates = Data.Actions.Rows.Select(DateOf).Where(date => dates[0] <= date && date <= dates[^1]);

        List<ChartLine> lines = [new("Close, as traded", CssClass: "first", days.ConvertAll(day => day.Last()))];
        if (correctedDates.Count > 0)
            lines.Add(new ChartLine("As first recorded", CssClass: "earlier", days.ConvertAll(day => day.First())));

        return new Chart($"Closes of {Id}", dates, lines)
        {
            CssClass = "small",
            Marks =
            [
                .. actionDates.Select(date => new ChartMark(date, "Action", CssClass: "review")),
                .. correctedDates.Select(date => new ChartMark(date, "Corrected", CssClass: "restated")),
            ],
        };
    }

    protected override async Task<Profile> ReadAsync()
    {
        var day = On ?? await Markets.LastPricedAsync(Reading.View) ?? Reading.Today;
        var firstDay = day.PlusYears(-Years);
        var securities = await Reading.SecuritiesAsync();
        var security = securities[Id];

        var closes = Actor.IsStaff ? await Reading.AskAsync(new ClosesQuery(Id, firstDay, day)) : null;
        var actions = await Reading.AskAsync(new ActionsQuery(Id, firstDay, day.PlusMonths(MonthsOfComingActions)));
        var holders = await Reading.AskAsync(new HoldersQuery(Id, day));

        bool hasName = security.Attribute("name", Dates.End) is not null;
        bool hasFacts = hasName || closes?.Rows.Count > 0 || actions.Rows.Count > 0;
        bool isKnown = holders.Rows.Count > 0 || (hasFacts && !Reading.Licensed.IsLimited);
        var matches = isKnown ? null : await Reading.AskAsync(new FindSecurities(Id, day));
        return new Profile(security, day, Closes: closes, Actions: actions, Holders: holders, Matches: matches);
    }

    private NavLink LinkToPeriod(int years)
    {
        string name = $"{years}Y";
        return new NavLink(name, LinkToSelf(("range", name)), IsCurrent: years == Years);
    }

    private static LocalDate DateOf(object?[] row) => (LocalDate?)row[DateColumn] ?? Dates.End;

    /// <param name="Closes">Null for a reader: market data is not theirs to browse.</param>
    /// <param name="Matches">Set where the id is not known, and was taken as words to search for.</param>
    public sealed record Profile(
        Security Security,
        LocalDate Day,
        Report? Closes,
        Report Actions,
        Report Holders,
        Report? Matches
    );
}
