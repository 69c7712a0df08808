using IndexLedger.Engine;
using IndexLedger.Engine.Checks;
using IndexLedger.Engine.Facts;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Queries;

namespace IndexLedger.Ledger.Checks;

/// <summary>What the data checks find in the facts of a period. Findings are not recorded: one goes when its cause is corrected.</summary>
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

    /// <param name="universes">Narrows it to those who are their members at either end of the period.</param>
    internal async Task<List<Finding>> ListAsync(LedgerView view, IReadOnlyList<string>? universes = null)
    {
        if (universes is [])
            return [];
        if (From > To)
            throw new RefusalException($"The period ends on {To:R}, before it starts on {From:R}.");
        var (from, through) = (From ?? Dates.Beginning, To ?? Dates.End);
        var market = await Markets.LoadAsync(
            view,
            [.. StreamsFor(from, through), .. Markets.StreamsOf(FactKind.Members)]
        );
        var last = LocalDate.Min(
            through,
            market
                .Securities.Where(security => security.Prices.Count > 0)
                .Max(security => (LocalDate?)security.Prices.DateAt(security.Prices.Count - 1))
                ?? Dates.Beginning
        );
        return new DataChecks(market, from, through)
        {
            Mentions = market.UniverseNames.SelectMany(name =>
                market
                    .FindUniverse(name)
                    ?.Members(last)
                    .Select(id => new Mention(id, last, last, $"is a member of {name}"))
                ?? []
            ),
            Includes = id =>
                (Security is null || id == Security)
                && (
                    universes
                        ?.Select(market.FindUniverse)
                        .Any(universe =>
                            universe?.Contains(id, from) == true || universe?.Contains(id, through) == true
                        )
                    ?? true
                ),
            DefaultCalendar = await DefaultCalendarAsync(view),
        }.Run();
    }

    /// <summary>What the checks of a period read. Of prices and dividends, that is its months and the one or two before.</summary>
    internal static StreamRange[] StreamsFor(LocalDate from, LocalDate through) =>
        [
            .. Markets.StreamsOf(FactKind.Securities, FactKind.Actions, FactKind.Adjustments),
            .. Markets.CalendarStreams,
            .. new[] { Streams.FactsOf(FactKind.Prices), Streams.Dividends }.Select(prefix =>
                StreamRange.Months(prefix, from.PlusDays(-DataChecks.ContextDays), through)
            ),
        ];

    /// <summary>The calendar of the indices, where they all have the same.</summary>
    internal static async Task<string> DefaultCalendarAsync(LedgerView view) =>
        (await IndexRecord.AllAsync(view)).Select(index => index.Rulebook.Calendar).Distinct().ToList() is [var one]
            ? one
            : DataChecks.AnyWeekday;
}
