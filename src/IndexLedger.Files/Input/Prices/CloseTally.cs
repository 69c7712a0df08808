using IndexLedger.Engine.Facts;

namespace IndexLedger.Files.Input;

/// <summary>The days that one security's closes span, and the marks that an adjustment leaves on them.</summary>
internal sealed class CloseTally(string id)
{
    private const int FewestToJudge = 5;

    /// <summary>Closes that went through single precision are off by this much.</summary>
    private const double Tolerance = 1.2e-7;

    private int oddCloses,
        oddVolumes;

    public string Id => id;

    public int Count { get; private set; }

    public LocalDate First { get; private set; } = LocalDate.MaxIsoValue;

    public LocalDate Last { get; private set; } = LocalDate.MinIsoValue;

    /// <summary>Why these cannot be as traded; null where they can.</summary>
    public string? Oddity =>
        oddCloses >= FewestToJudge && oddCloses * 3 > Count
            ? $"the closes of {id} have more decimals than prices are quoted in"
        : oddVolumes >= FewestToJudge && oddVolumes * 3 > Count ? $"the volumes of {id} have fractions of a share"
        : null;

    public void Add(LocalDate date, PackedDecimal close, PackedDecimal volume)
    {
        (First, Last) = (LocalDate.Min(First, date), LocalDate.Max(Last, date));
        Count++;
        double price = close.ToDouble();
        // Until 2001, New York quoted in fractions.
        if (!IsMultiple(price, 0.0001) && !IsMultiple(price, 1 / 256.0))
            oddCloses++;
        if (!volume.IsMissing && !double.IsInteger(volume.ToDouble()))
            oddVolumes++;
    }

    private static bool IsMultiple(double price, double tick) =>
        Math.Abs((Math.Round(price / tick) * tick) - price) <= price * Tolerance;
}
