using IndexLedger.Engine;
using IndexLedger.Engine.Checks;
using IndexLedger.Engine.Facts;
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
        List<Correction> corrections = [.. changes.Corrections, .. changes.Completions];
        List<Fact> stated =
        [
            .. changes.Added.Others,
            .. corrections.Select(correction => correction.Now ?? correction.Was),
        ];
        var mentions = stated.Select(MentionOf).OfType<Mention>().DistinctBy(mention => mention.Id).ToList();
        var priceFacts = stated.FindAll(fact => fact is Close or CorporateAction or CloseSpan);
        List<LocalDate> days =
        [
            .. changes.Added.Prices.Select(batch => batch.Date),
            .. priceFacts.Select(fact => fact.Date),
            .. priceFacts.OfType<CloseSpan>().Select(span => span.Through),
        ];
        if (days.Count + mentions.Count == 0)
            return [];

        var (from, through) =
            days.Count > 0 ? (days.Min(), days.Max().PlusDays(DaysAfter)) : (Dates.Beginning, Dates.End);
        var builder = await Markets.FoldAsync(
            view,
            days.Count > 0 ? FindingsQuery.StreamsFor(from, through) : Markets.StreamsOf(FactKind.Securities)
        );
        foreach (var correction in corrections)
        {
            if (correction.Now is { } now)
                builder.Set(now);
            else
                builder.Remove(correction.Was);
        }
        foreach (
            var fact in changes.Added.Others.Where(fact =>
                fact is SecurityDetail or CorporateAction or CloseSpan or Closure or CalendarSpan
            )
        )
        {
            builder.Set(fact);
        }

        HashSet<string> touched =
        [
            .. priceFacts.Select(fact => fact.Key().Subject),
            .. mentions.Select(mention => mention.Id),
        ];
        foreach (string[] ids in changes.Added.Prices.Select(batch => batch.Ids).Distinct())
            touched.UnionWith(ids);
        var findings = new DataChecks(builder.Build(), from, through)
        {
            Arriving = [.. changes.Added.Prices.OrderBy(batch => batch.Date)],
            // Such facts hold from their date on.
            Mentions = mentions.Select(mention =>
                mention with
                {
                    Date = LocalDate.Min(mention.Date, through),
                    Through = Dates.End,
                }
            ),
            Includes = touched.Contains,
            DefaultCalendar = await FindingsQuery.DefaultCalendarAsync(view),
        }.Run();

        var twice = findings.FindAll(finding => finding.Refuses);
        return twice.Count == 0
            ? findings
            : throw new RefusalException(
                $"Nothing was recorded: {Words.Count(twice.Count, "action")} would be applied twice.\n"
                    + string.Join("\n", twice.Take(MostShown).Select(finding => $"  {finding.Text}"))
            );
    }

    private static Mention? MentionOf(Fact fact) =>
        fact switch
        {
            ShareCount count => new(count.Id, fact.Date, fact.Date, "has a share count"),
            MemberAdded added => new(added.Id, fact.Date, fact.Date, $"is a member of {added.Universe}"),
            FieldValue field => new(field.Id, fact.Date, fact.Date, "has fields"),
            _ => null,
        };
}
