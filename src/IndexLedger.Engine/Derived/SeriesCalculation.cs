using IndexLedger.Engine.Determinations;

namespace IndexLedger.Engine.Derived;

/// <summary>One day of a derived series.</summary>
internal static class SeriesCalculation
{
    public static List<Determination> Run(Derivation derivation, SeriesDay day, decimal baseValue)
    {
        var state = day.State;
        var derived = state.HasStarted()
            ? derivation.Next(day)
            : new DerivedLevels(derivation.First(day, baseValue), "the base date");
        var levels = derived.Levels.Zip(state.Levels, Published);
        return
        [
            new SeriesDerived(day.Date, derived.Working, derivation.Remember(day, levels)),
            new LevelPublished(day.Date, levels, Divisor: 0, state.Reinvestment, Marks: null, Dividends: null),
        ];

        // A level at or below zero is published as 0 and stays there.
        decimal Published(decimal level, decimal last)
        {
            bool wasZero = last == 0 && state.HasStarted();
            return level <= 0 || wasZero ? 0 : Precision.Level(level);
        }
    }
}
