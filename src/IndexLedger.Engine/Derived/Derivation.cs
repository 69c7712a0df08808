using IndexLedger.Engine.Determinations;

namespace IndexLedger.Engine.Derived;

/// <param name="Working">The sum behind the price return, in words.</param>
internal sealed record DerivedLevels(IndexLevels Levels, string Working);

/// <summary>
/// How a series follows from an underlying index. Each return type follows from the underlying's own.
/// </summary>
internal abstract class Derivation
{
    /// <summary>How many daily returns of the underlying it needs by its base date.</summary>
    /// <remarks>If it needs any, its first day reads the underlying's whole history.</remarks>
    public virtual int WarmUpDays => 0;

    /// <summary>What it reads from the underlying's basket, in words; null where levels are enough.</summary>
    public virtual string? ReadsBasketFor => null;

    public virtual IndexLevels First(SeriesDay day, decimal baseValue) => new(baseValue, baseValue, baseValue);

    /// <summary>The levels of a day after the base date.</summary>
    public abstract DerivedLevels Next(SeriesDay day);

    /// <summary>What later days need to know; null where that has not changed.</summary>
    public virtual SeriesMemory? Remember(SeriesDay day, IndexLevels levels) => null;
}
