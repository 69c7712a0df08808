using IndexLedger.Engine.Steps;

namespace IndexLedger.Engine.Rulebooks;

/// <summary>The settings under a rulebook's key <c>live</c>.</summary>
/// <param name="FreshWeight">A level is stale when less of its priced weight than this has a recent tick.</param>
/// <param name="PricedWeight">A level is partial when less of its weight than this has had a tick that day.</param>
internal sealed record LiveRules(
    int EverySeconds = 15,
    decimal WildMove = 0.1m,
    decimal WildRateMove = 0.02m,
    int StaleAfterSeconds = 60,
    decimal FreshWeight = 0.5m,
    decimal PricedWeight = 1,
    int StopAfterMinutes = 30
)
{
    public const string Key = "live";

    /// <summary>For a rulebook without the key. Recorded levels are checked by these, so they never change.</summary>
    public static LiveRules Usual { get; } = new();

    public static LiveRules Read(Settings settings)
    {
        decimal Share(string key, decimal fallback) => settings.Exact(key, fallback, min: Settings.AboveZero, max: 1);
        return new LiveRules(
            EverySeconds: settings.Count("every_seconds", Usual.EverySeconds, max: 60),
            WildMove: Share("wild_move", Usual.WildMove),
            WildRateMove: Share("wild_rate_move", Usual.WildRateMove),
            StaleAfterSeconds: settings.Count("stale_after_seconds", Usual.StaleAfterSeconds, max: 86_400),
            FreshWeight: Share("fresh_weight", Usual.FreshWeight),
            PricedWeight: Share("priced_weight", Usual.PricedWeight),
            StopAfterMinutes: settings.Count("stop_after_minutes", Usual.StopAfterMinutes, max: 1440)
        );
    }
}
