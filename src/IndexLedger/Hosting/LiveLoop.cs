using IndexLedger.Ledger.Live;
using IndexLedger.Ledger.Storage;

namespace IndexLedger.Hosting;

/// <summary>Steps the calculator of live levels as each second begins, and a few times between.</summary>
internal sealed partial class LiveLoop(
    LedgerStore ledger,
    ServiceOptions options,
    LiveHub hub,
    ILogger<LiveLoop> logger
)
{
    private const int BusyPauseMilliseconds = 100;
    private const int IdlePauseMilliseconds = 500;
    private const int PauseAfterFailureMilliseconds = 3000;

    private IClock Clock => options.MarketClock ?? ledger.Clock;

    public async Task RunAsync(CancellationToken stop)
    {
        await Task.Yield();
        while (!stop.IsCancellationRequested)
        {
            var calculator = new LiveCalculator(ledger, warning => Warned(logger, warning));
            try
            {
                await StepUntilStoppedAsync(calculator, stop);
            }
            catch (Exception error)
            {
                if (!stop.IsCancellationRequested)
                    Failed(logger, error);
            }
            await calculator.Settled;
            await Task.Delay(PauseAfterFailureMilliseconds, stop)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task StepUntilStoppedAsync(LiveCalculator calculator, CancellationToken stop)
    {
        while (!stop.IsCancellationRequested)
        {
            var now = Clock.GetCurrentInstant();
            if (await calculator.StepAsync(now, stop))
                hub.Nudge();

            var nextSecond = Instant.FromUnixTimeSeconds(now.ToUnixTimeSeconds() + 1);
            double untilThen = Math.Ceiling((nextSecond - Clock.GetCurrentInstant()).TotalMilliseconds);
            int pause = calculator.IsIdle
                ? IdlePauseMilliseconds
                : (int)Math.Clamp(untilThen, 0, BusyPauseMilliseconds);
            await Task.Delay(pause, stop);
        }
    }

    [LoggerMessage(LogLevel.Warning, "{Warning}")]
    private static partial void Warned(ILogger logger, string warning);

    [LoggerMessage(LogLevel.Error, "Live levels failed, and will start again")]
    private static partial void Failed(ILogger logger, Exception error);
}
