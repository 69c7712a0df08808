using IndexLedger.Engine.Facts;

namespace IndexLedger.Files.Input;

/// <summary>The days that one security's closes span, and the marks that an adjustment leaves on them.</summary>
internal sealed class CloseTally(string id)
{
    private const int FewestToJudge = 5;
    private const double DecimalTick = 0.0001;

    /// <summary>Until 2001, New York quoted in fractions.</summary>
    private const double FractionalTick = 1 / 256.0;

    /// <summary>Closes that went through single precision are off by this much.</summary>
    private const double RelativeTolerance = 1.2e-7;

    private int unquotableCloses;
    private int fractionalVolumes;

    public string Id => id;

    public int Count { get; private set; }

    public LocalDate First { get; private set; } = LocalDate.MaxIsoValue;

    public LocalDate Last { get; private set; } = LocalDate.MinIsoValue;

    public void Add(LocalDate date, PackedDecimal close, PackedDecimal volume)
    {
        First = LocalDate.Min(First, date);
        Last = LocalDate.Max(Last, date);
        Count++;
        double price = close.ToDouble();
        if (!IsOnTick(price, DecimalTick) && !IsOnTick(price, FractionalTick))
            unquotableCloses++;
        if (!volume.IsMissing && !double.IsInteger(volume.ToDouble()))
            fractionalVolumes++;
    }

    /// <summary>Why these cannot be as traded; null where they can.</summary>
    public string? FindSignOfAdjustment()
    {
        if (AreTooMany(unquotableCloses))
            return $"the closes of {id} have more decimals than prices are quoted in";
        if (AreTooMany(fractionalVolumes))
            return $"the volumes of {id} have fractions of a share";
        return null;
    }

    private bool AreTooMany(int rows)
    {
        bool areOverAThird = rows * 3 > Count;
        return rows >= FewestToJudge && areOverAThird;
    }

    private static bool IsOnTick(double price, double tick)
    {
        double nearestQuote = Math.Round(price / tick) * tick;
        return Math.Abs(nearestQuote - price) <= price * RelativeTolerance;
    }
}
