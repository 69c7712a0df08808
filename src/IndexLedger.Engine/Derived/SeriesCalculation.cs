using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Levels;

namespace IndexLedger.Engine.Derived;

/// <summary>One day of a derived series.</summary>
internal static class SeriesCalculation
{
    public static List<Determination> Run(
        IndexContext index,
        Derivation derivation,
        ParentIndex parent,
        IndexState state,
        LocalDate date
    )
    {
        var day = new SeriesDay(index, parent, state, date);
        var (levels, working) = state.HasStarted()
            ? derivation.Next(day)
            : (derivation.First(day, index.Terms.Rulebook.BaseValue), "the base date");
        // A level at or below zero is published as 0 and stays there.
        levels = levels.Zip(state.Levels, (level, last) =>
            level <= 0 || (last == 0 && state.HasStarted()) ? 0 : Precision.Level(level)
        );
        return
        [
            new SeriesDerived(date, working, derivation.Remember(day, levels)),
            new LevelPublished(date, levels, 0, state.Reinvestment, null, null),
        ];
    }
}
