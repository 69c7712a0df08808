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

    public static PackedDecimal From(decimal? value)
    {
        if (value is not { } number)
            return Missing;
        ArgumentOutOfRangeException.ThrowIfLessThan(number, 0);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(number, Largest);
        Span<int> parts = stackalloc int[4];
        decimal.GetBits(number, parts);
        ulong digits = ((ulong)(uint)parts[1] << 32) | (uint)parts[0];
        return parts[2] != 0 || digits > (ulong)Largest ? From(Precision.Price(number)) : From(digits, number.Scale);
    }

    /// <summary><paramref name="digits"/> (at most 17 of them) over ten to the power of <paramref name="scale"/>.</summary>
    public static PackedDecimal From(ulong digits, int scale)
    {
        for (; scale > 0 && digits % 10 == 0; scale--)
            digits /= 10;
        return new((digits << ScaleBits) | (uint)scale);
    }

    public decimal ToDecimal() =>
        new((int)(uint)(Bits >> ScaleBits), (int)(Bits >> (32 + ScaleBits)), 0, false, (byte)(Bits & ScaleMask));

    public decimal? ToNullable() => IsMissing ? null : ToDecimal();

    public double ToDouble() => IsMissing ? double.NaN : (long)(Bits >> ScaleBits) / PowersOfTen[Bits & ScaleMask];
}
