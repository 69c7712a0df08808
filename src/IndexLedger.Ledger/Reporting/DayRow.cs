using IndexLedger.Engine;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Indices;

namespace IndexLedger.Ledger.Reporting;

/// <summary>One version of one day of an index.</summary>
internal sealed record DayRow(
    string IndexId,
    LocalDate EffectiveDate,
    long Position,
    Instant RecordedAt,
    string Currency,
    bool BackTested,
    int? RestatedUnderCase,
    bool Retracted
)
{
    public decimal? PriceReturn { get; private init; }
    public decimal? TotalReturn { get; private init; }
    public decimal? NetReturn { get; private init; }
    public int? Carried { get; private init; }
    public int[]? AbsorbsCases { get; private init; }

    /// <summary>That of the level. A derived series has none.</summary>
    public decimal? Divisor { get; private init; }

    /// <summary>Before the day's changes, and after any error is absorbed.</summary>
    public decimal? FirstDivisor { get; private init; }
    public decimal? LastDivisor { get; private init; }

    public IEnumerable<DivisorChanged> DivisorChanges { get; private init; } = [];
    public IEnumerable<ActionLine> Actions { get; private init; } = [];
    public IEnumerable<ReviewLine> ReviewBasket { get; private init; } = [];

    /// <param name="day">Null for one that was retracted, which has no figures.</param>
    public static DayRow Of(IndexRecord index, LocalDate date, IndexDay? day, Stamp stamp)
    {
        var row = new DayRow(
            index.Id,
            date,
            Position: stamp.Commit,
            stamp.RecordedAt,
            index.Rulebook.Currency,
            BackTested: index.Rulebook.IsBackTested(date),
            RestatedUnderCase: stamp.Basis?.Case,
            Retracted: day is null
        );
        if (day is null)
            return row;

        var level = day.Level;
        var changes = day.Determinations.OfType<DivisorChanged>().ToList();
        return row with
        {
            PriceReturn = level.Levels.PriceReturn,
            TotalReturn = level.Levels.TotalReturn,
            NetReturn = level.Levels.NetReturn,
            Carried = level.Marks?.Carried?.Length ?? 0,
            AbsorbsCases = day.Determinations.OfType<ErrorAbsorbed>().FirstOrDefault()?.Cases,
            Divisor = level.Divisor == 0 ? null : level.Divisor,
            FirstDivisor = changes.FirstOrDefault()?.Before ?? level.Divisor,
            LastDivisor = changes.LastOrDefault()?.After ?? level.Divisor,
            DivisorChanges = changes,
            Actions = [.. ChangesToBasket(day), .. (level.Dividends ?? []).Select(LineOf)],
            ReviewBasket = day.Determinations.OfType<BasketReconstituted>().SelectMany(LinesOf),
        };
    }

    /// <summary>Those to a pro forma basket move no level, and are left out.</summary>
    private static IEnumerable<ActionLine> ChangesToBasket(IndexDay day) =>
        day
            .Determinations.OfType<ActionApplied>()
            .Where(action => action.Review is null)
            .Select(action => new ActionLine(action.Security, action.Kind)
            {
                Description = action.Description,
                Flow = action.Flow,
                Gain = action.Gain,
            });

    private static ActionLine LineOf(DividendPaid paid) =>
        new(paid.Security, Words.Name(ActionType.Dividend))
        {
            Amount = paid.Amount,
            GrossPoints = paid.Points.Gross,
            NetPoints = paid.Points.Net,
        };

    private static IEnumerable<ReviewLine> LinesOf(BasketReconstituted change)
    {
        decimal basketValue = change.Basket.Value();
        return change.Basket.Holdings.Select(holding => new ReviewLine(
            Review: change.Review.Scheduled,
            ReferenceDate: change.Review.Reference,
            SecurityId: holding.Id,
            holding.Shares,
            Weight: BasketRow.WeightOf(holding, basketValue),
            TargetWeight: holding.Target
        ));
    }

    internal sealed record ActionLine(string SecurityId, string Kind)
    {
        public string? Description { get; init; }
        public decimal? Flow { get; init; }
        public decimal? Gain { get; init; }
        public decimal? Amount { get; init; }
        public decimal? GrossPoints { get; init; }
        public decimal? NetPoints { get; init; }
    }

    internal sealed record ReviewLine(
        LocalDate Review,
        LocalDate ReferenceDate,
        string SecurityId,
        decimal Shares,
        decimal? Weight,
        double TargetWeight
    );
}
