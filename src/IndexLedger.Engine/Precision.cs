namespace IndexLedger.Engine;

/// <summary>Where decimals are rounded. The rounded value is the one recorded and used.</summary>
public static class Precision
{
    private const int MostDecimals = 28;

    public static decimal Shares(decimal value) => Significant(value, 16);

    public static decimal Price(decimal value) => Significant(value, 17);

    public static decimal Level(decimal value) => Significant(value, 17);

    /// <summary>Three digits more than a level, so that a new divisor gives back the same level.</summary>
    public static decimal Divisor(decimal value) => Significant(value, 20);

    /// <summary>The level as officially published.</summary>
    public static decimal Official(decimal level) => Math.Round(level, 2, MidpointRounding.AwayFromZero);

    /// <summary>Without trailing zeros, so that equal values print and hash alike.</summary>
    public static decimal Plain(decimal value) => value / 1.0000000000000000000000000000m;

    /// <summary>The most by which a number can be off, once rounded to so many decimals.</summary>
    internal static decimal HalfOfLastPlace(int decimals) =>
        new(lo: 5, mid: 0, hi: 0, isNegative: false, scale: (byte)Math.Min(decimals + 1, MostDecimals));

    internal static decimal Significant(decimal value, int digits)
    {
        if (value == 0)
            return 0;
        int magnitude = 0;
        decimal size = Math.Abs(value);
        while (size >= 1)
        {
            size *= 0.1m;
            magnitude++;
        }
        while (size < 0.1m)
        {
            size *= 10;
            magnitude--;
        }
        int decimals = Math.Clamp(digits - magnitude, 0, MostDecimals);
        return Plain(Math.Round(value, decimals));
    }
}
