using IndexLedger.Engine;
using IndexLedger.Engine.Checks;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Market;
using IndexLedger.Ledger.Checks;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;

namespace IndexLedger.Ledger.Importing;

/// <summary>Checks the securities and days that an import touches, as the ledger would hold them with it.</summary>
internal static class ImportChecks
{
    /// <summary>A changed close changes the move to the next one too.</summary>
    private const int DaysAfter = 5;

    private const int MostShown = 20;

    /// <exception cref="RefusalException">Where an action would be applied twice.</exception>
    public static async Task<List<Finding>> RunAsync(FactChanges changes, LedgerView view)
    {
        var corrected = changes.CorrectionsAndCompletions.Select(correction => correction.Now ?? correction.Was);
        List<Fact> stated = [.. changes.Added.Others, .. corrected];
        var mentions = stated.Select(MentionOf).OfType<Mention>().DistinctBy(mention => mention.Id).ToList();
        var priceFacts = stated.FindAll(fact =>
            fact is Close or CorporateAction or CloseSpan or ShareCount or FxRate or SuppliedBasket
        );
        var baskets = BasketsIn(changes);
        List<LocalDate> days =
        [
            .. changes.Added.Days.Select(day => day.Date),
            .. priceFacts.Select(fact => fact.Date),
            .. priceFacts.OfType<CloseSpan>().Select(span => span.Through),
        ];
        bool touchesPrices = days.Count > 0;
        if (!touchesPrices && mentions.Count == 0)
            return [];

        var from = touchesPrices ? days.Min() : Dates.Beginning;
        var through = touchesPrices ? days.Max().PlusDays(DaysAfter) : Dates.End;
        var streams = touchesPrices
            ? FindingsQuery.StreamsFor(from, through)
            : Markets.StreamsOf(FactKind.Securities, FactKind.Actions);
        var basketStreams = baskets.Count > 0 ? Markets.StreamsOf(FactKind.Baskets) : [];
        var market = await LoadChangedMarketAsync(changes, view, [.. streams, .. basketStreams]);
        var checks = new DataChecks(market, from, through)
        {
            Arriving = new PriceDays([.. changes.Added.Days.OrderBy(day => day.Date)]),
            // Such facts hold from their date on.
            Mentions = mentions.Select(mention =>
                mention with
                {
                    Date = LocalDate.Min(mention.Date, through),
                    Through = Dates.End,
                }
            ),
            Additions = stated.OfType<MemberAdded>(),
            Baskets = baskets,
            Includes = TouchedIds(changes, priceFacts, mentions).Contains,
            DefaultCalendar = await FindingsQuery.DefaultCalendarAsync(view),
        };

        var findings = checks.Run();
        RefuseActionsAppliedTwice(findings);
        return findings;
    }

    /// <exception cref="RefusalException">Two of a basket's rows turn out to be of one security.</exception>
    private static List<SuppliedBasket> BasketsIn(FactChanges changes)
    {
        var standing = changes.Added.Others.Concat(
            changes.CorrectionsAndCompletions.Select(correction => correction.Now)
        );
        List<SuppliedBasket> baskets = [.. standing.OfType<SuppliedBasket>()];
        foreach (var basket in baskets)
        {
            if (basket.Lines.CountBy(line => line.Id).FirstOrDefault(id => id.Value > 1).Key is { } twice)
            {
                throw new RefusalException(
                    $"Nothing was recorded: {basket.Topic()} has {twice} under two names. Give it one row."
                );
            }
        }

        return baskets;
    }

    /// <summary>With all the changes that the checks read but the new closes, which they are given apart.</summary>
    private static async Task<MarketData> LoadChangedMarketAsync(
        FactChanges changes,
        LedgerView view,
        StreamRange[] streams
    )
    {
        var builder = await Markets.FoldAsync(view, streams);
        foreach (var correction in changes.CorrectionsAndCompletions)
            correction.ApplyTo(builder);
        foreach (var fact in changes.Added.Others)
        {
            if (
                fact
                is SecurityDetail
                    or FxRate
                    or ShareCount
                    or CorporateAction
                    or CloseSpan
                    or Closure
                    or CalendarSpan
                    or SuppliedBasket
            )
            {
                builder.Set(fact);
            }
        }
        return builder.Build();
    }

    private static HashSet<string> TouchedIds(FactChanges changes, List<Fact> priceFacts, List<Mention> mentions)
    {
        HashSet<string> touched =
        [
            .. priceFacts.Select(fact => fact.Key().Subject),
            .. priceFacts.OfType<SuppliedBasket>().SelectMany(basket => basket.Lines, (_, line) => line.Id),
            .. mentions.Select(mention => mention.Id),
        ];
        string[] lastIds = [];
        foreach (var batch in changes.Added.Prices)
        {
            if (!ReferenceEquals(batch.Ids, lastIds))
                touched.UnionWith(batch.Ids);
            lastIds = batch.Ids;
        }
        return touched;
    }

    private static void RefuseActionsAppliedTwice(List<Finding> findings)
    {
        var twice = findings.FindAll(finding => finding.Refuses);
        if (twice.Count == 0)
            return;
        string details = string.Join("\n", twice.Take(MostShown).Select(finding => $"  {finding.Text}"));
        throw new RefusalException(
            $"Nothing was recorded: {Words.Count(twice.Count, "action")} would be applied twice.\n{details}"
        );
    }

    private static Mention? MentionOf(Fact fact) =>
        fact switch
        {
            ShareCount count => Mention(count.Id, fact.Date, "has a share count"),
            MemberAdded added => Mention(added.Id, fact.Date, $"is a member of {added.Universe}"),
            FieldValue field => Mention(field.Id, fact.Date, "has fields"),
            _ => null,
        };

    private static Mention Mention(string id, LocalDate date, string what) => new(id, Date: date, Through: date, what);
}
