using IndexLedger.Engine;
using IndexLedger.Engine.Determinations;
using IndexLedger.Ledger.Publishing;

namespace IndexLedger.Ledger.Shadowing;

/// <summary>A day for which both sides have a level.</summary>
/// <param name="Rounding">The most by which theirs can be off for being rounded, as a fraction of it.</param>
internal sealed record GapDay(LocalDate Date, decimal Ours, decimal Theirs, double Rounding)
{
    public const double BasisPoints = 10_000;

    // Two calculators that agree still differ in their last digits.
    private const double Noise = 1e-9;

    private const int OfficialDecimals = 2;

    // So few whole numbers may be a coincidence.
    private const int FewestToTellRounding = 10;

    public double Ratio => (double)Ours / (double)Theirs;

    /// <summary>Above zero where ours is higher.</summary>
    public double GapBp => (double)(Ours - Theirs) / (double)Theirs * BasisPoints;

    /// <summary>In date order. A day on which either side is worth nothing has no gap.</summary>
    public static List<GapDay> Pair(
        IEnumerable<DatedLevels> ours,
        ReturnKind kind,
        IReadOnlyDictionary<LocalDate, decimal> theirs
    )
    {
        int decimals = theirs.Values.Select(level => (int)level.Scale).DefaultIfEmpty().Max();
        if (theirs.Count < FewestToTellRounding)
            decimals = Math.Max(decimals, OfficialDecimals);

        double halfOfLastPlace = (double)Precision.HalfOfLastPlace(decimals);
        List<GapDay> days = [];
        foreach (var (date, levels) in ours)
        {
            if (theirs.TryGetValue(date, out decimal level) && level > 0 && kind.Of(levels) > 0)
                days.Add(new GapDay(date, kind.Of(levels), level, Noise + (halfOfLastPlace / (double)level)));
        }

        return days;
    }

    /// <summary>How much more ours has risen than theirs since another day, as a fraction.</summary>
    public double ChangeSince(GapDay other) => (Ratio / other.Ratio) - 1;
}
