using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Publishing;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Users;
using Microsoft.Extensions.Logging;

namespace IndexLedger.Ledger.Operations;

/// <summary>Publishes each day of one index whose data is complete. Any node may take it, and any number of times.</summary>
public sealed record RunDaily(string Index);

public static partial class RunDailyHandler
{
    public static async Task Handle(RunDaily command, LedgerStore ledger, LedgerMetrics metrics, ILogger<RunDaily> logger, CancellationToken cancellation)
    {
        var view = await ledger.ViewAsync(KnownAt.Now, cancellation);
        if (await Markets.LastPricedAsync(view) is not { } through) return;
        using var calculation = new Calculation(ledger, Actor.Policy, through, untilPricesEnd: true, new NoProgress(), cancellation) { Unattended = true };
        var result = (await calculation.RunAsync([await IndexRecord.GetAsync(view, command.Index)]))[0];

        if (result.Days > 0 && await view.LastAsync(StreamRange.Under(Streams.Imports)) is { } import)
        {
            metrics.Published(command.Index, ledger.Clock.GetCurrentInstant() - import.Stamp.RecordedAt);
            Published(logger, command.Index, result.Days, $"{result.Through:R}");
        }
        if (await Hold.FindAsync(await ledger.ViewAsync(KnownAt.Now, cancellation), command.Index) is { } hold && hold.Stamp.Position > view.Position)
            Held(logger, command.Index, $"{hold.Held.Date:R}", string.Join("; ", hold.Held.Reasons));
    }

    [LoggerMessage(LogLevel.Information, "Published {Days} days of {Index}, through {Date}")]
    private static partial void Published(ILogger logger, string index, int days, string date);

    [LoggerMessage(LogLevel.Warning, "Held {Index} on {Date}: {Reasons}")]
    private static partial void Held(ILogger logger, string index, string date, string reasons);
}
