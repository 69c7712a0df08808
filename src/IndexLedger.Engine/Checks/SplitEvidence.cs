namespace IndexLedger.Engine.Checks;

/// <summary>What the closes around a split say of whether they are adjusted for it.</summary>
public static class SplitEvidence
{
    // As a logarithm: just under a 6-for-5 split.
    private const double SmallestVisibleSplit = 0.18;

    private const double NearARatio = 0.1;

    private static readonly int[] UsualMultiples = [2, 3, 4, 5, 6, 7, 8, 10, 12, 15, 20, 25, 30, 40, 50];
    private static readonly Terms[] UsualSplits =
    [
        new(3, 2),
        new(5, 2),
        .. UsualMultiples.Select(multiple => new Terms(multiple, 1)),
    ];

    /// <summary>Null where the split is too small to stand out from a day's trading, or neither reading fits.</summary>
    public static bool? ShowsJump(double before, double after, double ratio)
    {
        double splitSize = Math.Abs(Math.Log(ratio));
        if (splitSize < SmallestVisibleSplit)
            return null;

        double move = Math.Log(after / before);
        double moveNetOfSplit = move + Math.Log(ratio);
        double tolerance = splitSize / 3;
        if (Math.Abs(moveNetOfSplit) < tolerance)
            return true;
        return Math.Abs(move) < tolerance ? false : null;
    }

    /// <summary>A sentence on the usual split that would explain a move; null where none is near.</summary>
    /// <param name="priceRatio">The close over the one expected.</param>
    internal static string? Suggest(double priceRatio)
    {
        double size = Math.Max(priceRatio, 1 / priceRatio);
        double Distance(Terms split) => Math.Abs(Math.Log(size * split.Fewer / split.More));

        var nearest = UsualSplits.MinBy(Distance);
        if (Distance(nearest) > Math.Min(NearARatio, Math.Log(size) / 6))
            return null;
        var (more, fewer) = nearest;
        return priceRatio < 1
            ? $"A {more}-for-{fewer} split (ratio {(double)more / fewer}) would explain it."
            : $"A {fewer}-for-{more} reverse split (ratio {(double)fewer / more:0.######}) would explain it.";
    }

    private readonly record struct Terms(int More, int Fewer);
}
