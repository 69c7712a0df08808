using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Doubts;
using IndexLedger.Engine.Market;
using IndexLedger.Engine.Steps;

namespace IndexLedger.Engine.Levels;

/// <summary>The limits under a rulebook's key <c>hold</c>: what makes a day too doubtful to publish.</summary>
public sealed class DayChecks
{
    internal DayChecks(Settings settings)
    {
        var usual = DoubtLimits.Default;
        double Size(string key, double fallback) => settings.Number(key, (decimal)fallback, min: Settings.AboveZero);
        double Share(string key, double fallback) => settings.Number(key, (decimal)fallback, min: 0, max: 1);
        double Bp(string key, double fallback) => settings.Number(key, (decimal)fallback, min: 0);

        double missingWeight = Share("missing_weight", usual.MissingWeight);
        double missingCandidates = Share("missing_candidates", usual.MissingCandidates);
        double jump = Size("jump", usual.Jump);

        // A rulebook that allows larger jumps than usual allows them in a heavy holding, and in the market, too.
        bool allowsLargerJumps = jump > usual.Jump;
        Limits = new DoubtLimits
        {
            MissingWeight = missingWeight,
            MissingCandidates = missingCandidates,
            Jump = jump,
            JumpBp = Bp("jump_bp", usual.JumpBp),
            Move = Size("move", allowsLargerJumps ? jump : Math.Min(jump, usual.Move)),
            MoveBp = Bp("move_bp", usual.MoveBp),
            TogetherBp = Bp("together_bp", usual.TogetherBp),
            Deviations = settings.Number("deviations", (decimal)usual.Deviations, min: 0),
            MinImpactBp = Bp("min_impact_bp", usual.MinImpactBp),
            MarketMove = Size("market_move", allowsLargerJumps ? jump : usual.MarketMove),
            RateMove = Size("rate_move", usual.RateMove),
            InterestMove = Size("interest_move", usual.InterestMove),
            ShareChange = Size("share_change", usual.ShareChange),
            Turnover = Share("turnover", usual.Turnover),
            BasketTurnover = settings.OptionalFraction("basket_turnover") ?? usual.BasketTurnover,
            HaltedAfterDays = settings.Count("halted_after_days", usual.HaltedAfterDays, max: 30),
            HaltedWeight = Share("halted_weight", usual.HaltedWeight),
            SourceToleranceBp = Bp("source_tolerance_bp", usual.SourceToleranceBp),
            AwaitSourceDays = settings.Count("await_source_days", usual.AwaitSourceDays, min: 0, max: 10),
        };
    }

    /// <summary>Nothing smaller is a doubt.</summary>
    public decimal MinImpactBp => (decimal)Limits.MinImpactBp;

    internal DoubtLimits Limits { get; }

    /// <summary>The doubts of a day's basket, in words. <see cref="Calculator.Doubts"/> gives them all.</summary>
    public IEnumerable<string> Doubts(IndexDay day, Pricing pricing) =>
        new DayDoubts(pricing, Limits).Of(day).Select(doubt => doubt.Describe());
}
