using IndexLedger.Engine;
using IndexLedger.Ledger.Checks;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Operations;
using IndexLedger.Ledger.Publishing;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Users;
using Microsoft.Extensions.Logging;

namespace IndexLedger.Ledger.Calculating;

public static partial class RunDailyHandler
{
    private const int MostFindingsLogged = 20;

    /// <param name="markets">The host's own, since one evening's runs all read the same market.</param>
    public static async Task Handle(
        RunDaily command,
        LedgerStore ledger,
        Markets markets,
        LedgerMetrics metrics,
        ILogger<RunDaily> logger,
        CancellationToken cancellation
    )
    {
        var view = await ledger.ViewAsync(KnownAt.Now, cancellation);
        if (await Markets.LastPricedAsync(view) is not { } through)
            return;

        // It can have been retired while this run waited.
        if (await IndexRecord.FindAsync(view, command.Index) is not { } index)
            return;

        var lastBefore = await History.LastAsync(view, index.Id);
        var calculation = new Calculation(ledger, markets, Actor.Policy, through, new NoProgress(), cancellation)
        {
            PricesMayEndEarly = true,
            HoldsDoubts = true,
        };
        var results = await calculation.RunAsync([index]);
        var result = results[0];

        if (result.Days > 0 && await view.LastAsync(StreamRange.Under(Streams.Imports)) is { } lastImport)
        {
            var sinceImport = ledger.Clock.GetCurrentInstant() - lastImport.Stamp.RecordedAt;
            metrics.Published(index.Id, sinceImport);
            Published(logger, index.Id, result.Days, $"{result.Through:R}");
            var firstNewDay = lastBefore?.Date.PlusDays(1) ?? index.Created.Date;
            await LogFindingsAsync(view, index, firstNewDay, result.Through ?? through, logger);
        }

        if (result.Doubts.Count > 0)
            PublishedWithDoubts(logger, index.Id, result.Doubts.Count);

        var viewAfter = await ledger.ViewAsync(KnownAt.Now, cancellation);
        var hold = await Hold.FindAsync(viewAfter, index.Id);
        if (hold is not null && hold.Stamp.Position > view.Position)
            Held(logger, index.Id, $"{hold.Held.Date:R}", string.Join("; ", hold.Held.Reasons));
    }

    /// <summary>Those about the members of the index's universes, and those about a whole day.</summary>
    private static async Task LogFindingsAsync(
        LedgerView view,
        IndexRecord index,
        LocalDate from,
        LocalDate through,
        ILogger logger
    )
    {
        string[] universes = [.. index.Terms.RulebookOn(through).Universes];
        var findings = await new FindingsQuery(from, through).ListAsync(view, universes);
        foreach (var finding in findings.Take(MostFindingsLogged))
            Found(logger, index.Id, Words.Name(finding.Kind), $"{finding.Date:R}", finding.Text);
        if (findings.Count > MostFindingsLogged)
            FoundMore(logger, index.Id, findings.Count - MostFindingsLogged, $"{from:R}");
    }

    [LoggerMessage(LogLevel.Warning, "Finding in the data of {Index} ({Kind}, {Date}): {Finding}")]
    private static partial void Found(ILogger logger, string index, string kind, string date, string finding);

    [LoggerMessage(LogLevel.Warning, "{Index} has {Count} more findings: run 'indexledger check --from {From}'")]
    private static partial void FoundMore(ILogger logger, string index, int count, string from);

    [LoggerMessage(LogLevel.Warning, "Days of {Index} went out with doubts ({Count}): run 'indexledger doubts'")]
    private static partial void PublishedWithDoubts(ILogger logger, string index, int count);

    [LoggerMessage(LogLevel.Information, "Published {Days} days of {Index}, through {Date}")]
    private static partial void Published(ILogger logger, string index, int days, string date);

    [LoggerMessage(LogLevel.Warning, "Held {Index} on {Date}: {Reasons}")]
    private static partial void Held(ILogger logger, string index, string date, string reasons);
}
