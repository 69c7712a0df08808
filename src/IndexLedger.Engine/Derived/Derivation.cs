using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Levels;
using IndexLedger.Engine.Rulebooks;

namespace IndexLedger.Engine.Derived;

/// <summary>How a series follows from an underlying index. Each return type follows from the same one of the underlying.</summary>
internal abstract class Derivation
{
    private static readonly Dictionary<string, Func<Settings, Derivation>> Types = new()
    {
        ["currency"] = _ => new OtherCurrency(),
        ["hedged"] = Hedged.Create,
        ["leveraged"] = settings => new Financed(settings, settings.Exact("factor", min: 1, max: 100)),
        ["inverse"] = settings => new Financed(settings, -settings.Exact("factor", 1, 1e-12m, 100)),
        ["excess_return"] = settings => new ExcessReturn(settings),
        ["decrement"] = settings => new Decrement(settings),
        ["risk_control"] = settings => new RiskControl(settings),
        ["fair_value"] = settings => new FairValue(settings),
    };

    /// <summary>How many daily returns of the underlying it needs by its base date.</summary>
    public virtual int WarmUpDays => 0;

    /// <summary>Whether its first day reads the underlying's whole history.</summary>
    public bool WarmsUp => WarmUpDays > 0;

    /// <summary>What it reads from the underlying's basket, in words; null where levels are enough.</summary>
    public virtual string? ReadsBasketFor => null;

    public static Derivation Read(Settings settings) =>
        Types.TryGetValue(settings.OneOf("type", Types.Keys), out var read) ? read(settings) : new OtherCurrency();

    /// <summary>The levels of a day after the base date, and the sum behind its price return, in words.</summary>
    public abstract (IndexLevels Levels, string Working) Next(SeriesDay day);

    public virtual IndexLevels First(SeriesDay day, decimal baseValue) => new(baseValue, baseValue, baseValue);

    /// <summary>What later days need to know; null where that has not changed.</summary>
    public virtual SeriesMemory? Remember(SeriesDay day, IndexLevels levels) => null;
}

/// <summary>What one day of a derived series is made from.</summary>
internal sealed record SeriesDay(IndexContext Index, ParentIndex Parent, IndexState State, LocalDate Date)
{
    /// <summary>Calendar days since the last level.</summary>
    public int Days => Period.DaysBetween(State.Date, Date);

    /// <summary>The underlying's levels, in proportion to what they are in this series' currency.</summary>
    public IndexLevels Underlying(LocalDate date)
    {
        decimal fx = Index.Pricing.Fx(Parent.Terms.Rulebook.Currency, date);
        return Parent.On(date).Level.Levels.Map(level => level * fx);
    }

    /// <summary>The underlying's level over that of <paramref name="since"/>.</summary>
    public IndexLevels Growth(LocalDate since) =>
        Underlying(Date).Zip(Underlying(since), (now, then) => then == 0 ? 1 : now / then);

    /// <summary>Interest since the last level, at that day's rate, on a year of 360 days.</summary>
    public decimal Interest(string series) => Index.Pricing.InterestRate(series, State.Date) * Days / 360;

    /// <summary>Each level times a function of the underlying's growth since the last.</summary>
    public (IndexLevels, string) Compound(Func<decimal, decimal> multiplier, string terms)
    {
        var growth = Growth(State.Date);
        return (
            State.Levels.Zip(growth, (level, grown) => level * multiplier(grown)),
            $"the underlying moved {Words.Percent((double)growth.PriceReturn - 1)}{terms}"
        );
    }
}
