using IndexLedger.Engine.Steps;

namespace IndexLedger.Engine.Derived;

internal enum DecrementMethod
{
    Simple,
    Compounded,
    FromReturn,
    Points,
}

/// <summary>The underlying less a yearly fee: a fraction, or for <see cref="DecrementMethod.Points"/> points.</summary>
internal sealed class Decrement : Derivation
{
    private const int DaysAYear = 365;

    private readonly DecrementMethod method;
    private readonly decimal fee;

    public Decrement(Settings settings)
    {
        method = settings.Choice<DecrementMethod>("method", DecrementMethod.Simple);
        fee = settings.Exact("fee", min: 0, max: IsInPoints ? 1e12m : 1);
    }

    private bool IsInPoints => method == DecrementMethod.Points;

    public override DerivedLevels Next(SeriesDay day)
    {
        decimal charge = fee * day.Days / DaysAYear;
        string feeInWords = IsInPoints ? $"{fee} points" : Words.Percent((double)fee);
        string terms = $", less {Words.Count(day.Days, "day")} of a yearly fee of {feeInWords}";
        var derived = day.Compound(growth => Multiplier(growth, charge, day.Days), terms);
        return IsInPoints ? derived with { Levels = derived.Levels.Map(level => level - charge) } : derived;
    }

    private decimal Multiplier(decimal growth, decimal charge, int days) =>
        method switch
        {
            DecrementMethod.Simple => growth * (1 - charge),
            DecrementMethod.Compounded => ChargedDaily(growth, days),
            DecrementMethod.FromReturn => growth - charge,
            _ => growth,
        };

    private decimal ChargedDaily(decimal growth, int days)
    {
        decimal keptEachDay = 1 - (fee / DaysAYear);
        for (int day = 0; day < days; day++)
            growth *= keptEachDay;
        return growth;
    }
}
