namespace IndexLedger.Engine.Facts;

/// <summary>
/// A decimal of at least zero in eight bytes, exact to 17 significant digits, for series of millions of prices.
/// Equal values have equal <see cref="Bits"/>.
/// </summary>
public readonly record struct PackedDecimal(ulong Bits)
{
    public const decimal Largest = 99_999_999_999_999_999m;

    private const int ScaleBits = 5;
    private const ulong ScaleMask = (1 << ScaleBits) - 1;
    private static readonly double[] PowersOfTen =
    [
        .. Enumerable.Range(0, 32).Select(power => double.Parse($"1e{power}")),
    ];

    public static PackedDecimal Missing => new(ScaleMask);

    public bool IsMissing => Bits == ScaleMask;

    /// <summary>False where it is missing.</summary>
    internal bool IsZero => Bits == 0;

    private ulong Digits => Bits >> ScaleBits;
    private byte Scale => (byte)(Bits & ScaleMask);

    public static PackedDecimal From(decimal? value)
    {
        if (value is not { } number)
            return Missing;
        ArgumentOutOfRangeException.ThrowIfLessThan(number, 0);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(number, Largest);
        Span<int> parts = stackalloc int[4];
        decimal.GetBits(number, parts);
        ulong digits = ((ulong)(uint)parts[1] << 32) | (uint)parts[0];
        bool hasTooManyDigits = parts[2] != 0 || digits > (ulong)Largest;
        return hasTooManyDigits ? From(Precision.Price(number)) : From(digits, number.Scale);
    }

    /// <summary>
    /// <paramref name="digits"/> (at most 17 of them) over ten to the power of <paramref name="scale"/>.
    /// </summary>
    public static PackedDecimal From(ulong digits, int scale)
    {
        while (scale > 0 && digits % 10 == 0)
        {
            digits /= 10;
            scale--;
        }
        return new PackedDecimal((digits << ScaleBits) | (uint)scale);
    }

    public decimal ToDecimal() => new(lo: (int)(uint)Digits, mid: (int)(Digits >> 32), hi: 0, isNegative: false, Scale);

    public decimal? ToNullable() => IsMissing ? null : ToDecimal();

    public double ToDouble() => IsMissing ? double.NaN : (long)Digits / PowersOfTen[Scale];
}
