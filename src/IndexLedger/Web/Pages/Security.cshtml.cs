using IndexLedger.Engine;
using IndexLedger.Engine.Market;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Insights;
using IndexLedger.Web.Parts;

namespace IndexLedger.Web.Pages;

/// <param name="Closes">Null for a reader: market data is not theirs to browse.</param>
/// <param name="Matches">Set where the id is not known, and was taken as words to search for.</param>
internal sealed record SecurityShown(
    Security Security,
    LocalDate Day,
    Report? Closes,
    Report Actions,
    Report Holders,
    Report? Matches
);

internal sealed class SecurityPage : ConsolePage<SecurityShown>
{
    public string Id => Asked("id") ?? "";

    public int Years => Asked("range") == "5Y" ? 5 : 1;

    /// <summary>Every version of the closes that have more than one.</summary>
    public static Report Corrected(Report closes) =>
        closes with
        {
            Title = "Corrected closes",
            Rows = [.. closes.Rows.GroupBy(row => row[0]).Where(day => day.Count() > 1).SelectMany(day => day)],
        };

    public Chart ChartOf(Report closes)
    {
        var days = closes.Rows.GroupBy(row => (LocalDate?)row[0] ?? Dates.End, row => (decimal?)row[1]).ToList();
        List<Series> lines = [new("Close, as traded", "first", days.ConvertAll(day => day.Last()))];
        if (days.Exists(day => day.Count() > 1))
            lines.Add(new("As first recorded", "earlier", days.ConvertAll(day => day.First())));
        return new($"Closes of {Id}", days.ConvertAll(day => day.Key), lines)
        {
            Size = "small",
            Marks =
            [
                .. Shown
                    .Actions.Rows.Select(row => new Mark((LocalDate?)row[0] ?? Dates.End, "Action", "review"))
                    .Where(mark => days[0].Key <= mark.Date && mark.Date <= days[^1].Key),
                .. days.Where(day => day.Count() > 1).Select(day => new Mark(day.Key, "Corrected", "restated")),
            ],
        };
    }

    protected override async Task<SecurityShown> ReadAsync()
    {
        var day = On ?? await Markets.LastPricedAsync(Reading.View) ?? Reading.Today;
        var security = (await Reading.SecuritiesAsync())[Id];
        var closes = Actor.IsStaff ? await Reading.AskAsync(new ClosesQuery(Id, day.PlusYears(-Years), day)) : null;
        var (actions, holders) = (
            await Reading.AskAsync(new ActionsQuery(Id, day.PlusYears(-Years), day.PlusMonths(3))),
            await Reading.AskAsync(new HoldersQuery(Id, day))
        );
        bool isKnown =
            security.Attribute("name", Dates.End) is not null
            || closes?.Rows.Count > 0
            || actions.Rows.Count + holders.Rows.Count > 0;
        return new(
            security,
            day,
            closes,
            actions,
            holders,
            isKnown ? null : await Reading.AskAsync(new FindSecurities(Id, day))
        );
    }
}
