using IndexLedger.Engine.Facts;

namespace IndexLedger.Engine.Tests.Facts;

public class PackedDecimalTests
{
    [Fact]
    public void Up_to_seventeen_digits_come_back_exactly()
    {
        var random = new Random(1);
        for (int count = 0; count < 2000; count++)
        {
            decimal value = decimal.Parse(
                $"{random.NextInt64(100_000_000_000_000_000) / (long)Math.Pow(10, random.Next(17))}e-{random.Next(20)}",
                System.Globalization.NumberStyles.Float
            );
            Assert.Equal(value, PackedDecimal.From(value).ToDecimal());
            AssertNear((double)value, PackedDecimal.From(value).ToDouble(), 1e-15);
        }
    }

    [Fact]
    public void Equal_values_have_equal_bits_and_zero_is_not_missing()
    {
        Assert.Equal(PackedDecimal.From(1.5m), PackedDecimal.From(1.500m));
        Assert.Equal(0, PackedDecimal.From(0.00m).ToNullable());
        Assert.Null(PackedDecimal.From(null).ToNullable());
    }
}
