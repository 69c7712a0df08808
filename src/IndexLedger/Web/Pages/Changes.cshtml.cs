using IndexLedger.Files.Reports;
using IndexLedger.Http;
using IndexLedger.Ledger.Audit;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Insights;
using IndexLedger.Ledger.Storage;

namespace IndexLedger.Web.Pages;

/// <param name="Causes">Null for a reader, who may not see the trail.</param>
internal sealed record ChangesShown(long Since, Report Levels, Report Baskets, Report? Causes);

internal sealed class ChangesPage : ConsolePage<ChangesShown>
{
    protected override async Task<ChangesShown> ReadAsync()
    {
        // By default, what the last import led to.
        var asked = RequestValues.ParseOptional(Asked("since"), KnownAt.Parse)
            ?? new((await Reading.View.LastAsync(StreamRange.Under(Streams.Imports)))?.Position - 1 ?? 0);
        long since = (await ChangesQuery.EarlierAsync(Reading, asked)).View.Position;
        return new(
            since,
            await Reading.AskAsync(new ChangesQuery(new(since))),
            await Reading.AskAsync(new BasketChangesQuery(new(since), On)),
            Actor.IsStaff
                ? await Reading.AskAsync(new AuditLogQuery(Last: 100) { After = since, OnlyByPeople = true })
                : null
        );
    }
}
