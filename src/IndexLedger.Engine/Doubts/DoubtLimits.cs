namespace IndexLedger.Engine.Doubts;

/// <summary>
/// What is implausible, and what is material: the settings under a rulebook's <c>hold</c>. Moves and weights are
/// fractions. A smaller move must matter more before it is doubted, since real ones are more common.
/// </summary>
internal sealed record DoubtLimits
{
    private const double RateMultiple = 5;

    // A value that nearly doubles or halves is far more often a slip than news.
    private const double GrossRatio = 1.8;

    // A holding this many times the largest that there was is more likely a value in another unit.
    private const double GiantMultiple = 3;

    /// <summary>The limits of a rulebook that sets none, which the import's findings use too.</summary>
    public static DoubtLimits Default { get; } = new();

    public double MissingWeight { get; init; } = 0.02;

    public double MissingCandidates { get; init; } = 0.05;

    public int HaltedAfterDays { get; init; } = 5;

    public double HaltedWeight { get; init; } = 0.1;

    public double MinImpactBp { get; init; } = 1;

    public double Jump { get; init; } = 0.25;

    public double JumpBp { get; init; } = 15;

    public double Move { get; init; } = 0.07;

    public double MoveBp { get; init; } = 70;

    public double TogetherBp { get; init; } = 100;

    public double Deviations { get; init; } = 4;

    public double MarketMove { get; init; } = 0.1;

    public double RateMove { get; init; } = 0.02;

    public double InterestMove { get; init; } = 0.02;

    public double ShareChange { get; init; } = 0.2;

    public double Turnover { get; init; } = 0.1;

    /// <summary>One-way, from the live basket to a supplied one.</summary>
    public double BasketTurnover { get; init; } = 0.5;

    public double SourceToleranceBp { get; init; } = 0.5;

    public int AwaitSourceDays { get; init; } = 1;

    /// <summary>A rate that moves this much is doubted however volatile it has been.</summary>
    public double RateJump => RateMultiple * RateMove;

    public static bool IsGross(double ratio) => ratio is > GrossRatio or < 1 / GrossRatio;

    public static bool Reaches(double size, double limitBp) => Math.Abs(size) * DoubtList.BasisPoints >= limitBp;

    /// <param name="ratio">The price over the one expected.</param>
    /// <param name="volatility">Asked for only where it decides.</param>
    public bool DoubtsPrice(double ratio, double size, Func<double?> volatility) =>
        Doubts(ratio, size, Move, Jump, volatility);

    public bool DoubtsRate(double ratio, double size, Func<double?> volatility) =>
        Doubts(ratio, size, RateMove, RateJump, volatility);

    /// <param name="ratio">The float shares over those expected.</param>
    public bool DoubtsShares(double ratio, double weightMoved) =>
        Math.Abs(ratio - 1) > ShareChange && Reaches(weightMoved, IsGross(ratio) ? JumpBp : MoveBp);

    public bool DoubtsGiant(double weight, double timesTheLargest) =>
        weight > Turnover && timesTheLargest > GiantMultiple;

    /// <summary>Many holdings move by a little over the limit on any wild day, so twice that counts.</summary>
    public bool CountsWithOthers(double ratio, Func<double?> volatility)
    {
        double move = Math.Abs(ratio - 1);
        return move > 2 * Move && (move > Jump || move > OrdinaryMove(Move, volatility()));
    }

    public bool DoubtsTogether(List<SmallDoubt> causes) =>
        causes.Count > 1 && Reaches(SmallDoubt.TotalSize(causes), TogetherBp);

    /// <summary>The largest move that is ordinary. With no history, it is twice the least.</summary>
    public double OrdinaryMove(double least, double? volatility) =>
        Math.Max(least, (Deviations * volatility) ?? (2 * least));

    private bool Doubts(double ratio, double size, double least, double jump, Func<double?> volatility)
    {
        double move = Math.Abs(ratio - 1);
        if (move > jump)
            return Reaches(size, IsGross(ratio) ? MinImpactBp : JumpBp);
        return move > least && Reaches(size, MoveBp) && move > OrdinaryMove(least, volatility());
    }
}
