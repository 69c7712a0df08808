using IndexLedger.Engine;
using IndexLedger.Engine.Checks;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Market;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Queries;

namespace IndexLedger.Ledger.Checks;

/// <summary>
/// What the data checks find in the facts of a period. Findings are not recorded: one goes when its cause is corrected.
/// </summary>
public sealed record FindingsQuery(LocalDate? From = null, LocalDate? To = null, string? Security = null) : IQuery
{
    public static Report ReportOf(IEnumerable<Finding> findings) =>
        Report.Of(
            "Findings",
            findings,
            ("date", Show.Text, finding => finding.Date),
            ("id", Show.Text, finding => finding.Id),
            ("kind", Show.Text, finding => Words.Name(finding.Kind)),
            ("finding", Show.Text, finding => finding.Text),
            ("through", Show.Hidden, finding => finding.Through)
        );

    public async Task<Report> AnswerAsync(Reading reading)
    {
        reading.Actor.MustBeStaff("check the data");
        return ReportOf(await ListAsync(reading.View));
    }

    /// <summary>
    /// What a period's checks read. Of prices and dividends, that is its months and one or two before.
    /// </summary>
    internal static StreamRange[] StreamsFor(LocalDate from, LocalDate through)
    {
        var contextStart = from.PlusDays(-DataChecks.ContextDays);
        return
        [
            .. Markets.StreamsOf(FactKind.Securities, FactKind.Actions, FactKind.Shares, FactKind.Adjustments),
            .. Markets.CalendarStreams,
            StreamRange.Months(Streams.FactsOf(FactKind.Prices), contextStart, through),
            StreamRange.Months(Streams.Dividends, contextStart, through),
            StreamRange.Months(Streams.FactsOf(FactKind.Fx), contextStart, through),
        ];
    }

    /// <summary>The calendar of the indices, where they all have the same.</summary>
    internal static async Task<string> DefaultCalendarAsync(LedgerView view)
    {
        var indices = await IndexRecord.AllAsync(view);
        var calendars = indices.Select(index => index.Rulebook.Calendar).Distinct().ToList();
        return calendars.Count == 1 ? calendars[0] : DataChecks.AnyWeekday;
    }

    /// <param name="universes">Narrows it to those who are their members at either end of the period.</param>
    internal async Task<List<Finding>> ListAsync(LedgerView view, IReadOnlyList<string>? universes = null)
    {
        if (universes is [])
            return [];
        if (From > To)
            throw new RefusalException($"The period ends on {To:R}, before it starts on {From:R}.");
        var from = From ?? Dates.Beginning;
        var through = To ?? Dates.End;
        var market = await Markets.LoadAsync(view, [.. StreamsFor(from, through), .. Markets.UniverseStreams]);

        string? only = Security is null ? null : await SecurityNames.FindAsync(Security, through, view);
        bool IsMember(string id, Universe? universe) =>
            universe is not null && (universe.Contains(id, from) || universe.Contains(id, through));
        bool IsInUniverses(string id) =>
            universes is null || universes.Any(name => IsMember(id, market.FindUniverse(name)));

        bool IsAskedFor(SuppliedBasket basket) =>
            basket.Date.IsWithin(from, through)
            && universes?.Contains(basket.Name) != false
            && (only is null || basket.Holds(only));

        var checks = new DataChecks(market, from, through)
        {
            Mentions = MembersOn(LocalDate.Min(through, LastPricedDay(market)), market),
            Additions = AdditionsOf(market),
            Baskets = [.. market.Baskets.Values.SelectMany(series => series.All).Where(IsAskedFor)],
            Includes = id => (only is null || id == only) && IsInUniverses(id),
            DefaultCalendar = await DefaultCalendarAsync(view),
        };
        return checks.Run();
    }

    private static LocalDate LastPricedDay(MarketData market)
    {
        var series = market.Securities.Select(security => security.Prices).Where(prices => prices.Count > 0);
        return series.Select(prices => prices.DateAt(prices.Count - 1)).DefaultIfEmpty(Dates.Beginning).Max();
    }

    private static IEnumerable<MemberAdded> AdditionsOf(MarketData market) =>
        market
            .UniverseNames.Except(market.Baskets.Keys)
            .SelectMany(
                name => market.FindUniverse(name)?.Spells ?? [],
                (name, spell) => new MemberAdded(spell.Added, name, spell.Id)
            );

    private static IEnumerable<Mention> MembersOn(LocalDate date, MarketData market)
    {
        foreach (string name in market.UniverseNames.Except(market.Baskets.Keys))
        {
            foreach (string id in market.FindUniverse(name)?.Members(date) ?? [])
                yield return new Mention(id, date, Through: date, $"is a member of {name}");
        }
    }
}
