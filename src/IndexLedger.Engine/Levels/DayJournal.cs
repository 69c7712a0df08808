using IndexLedger.Engine.Determinations;

namespace IndexLedger.Engine.Levels;

/// <summary>
/// One day's determinations, as they are made. The state changes only by applying what is recorded, so a run resumed
/// from the ledger equals one that never stopped.
/// </summary>
internal sealed class DayJournal
{
    private readonly IndexState before;
    private readonly List<Determination> determinations = [];

    public DayJournal(IndexState before, LocalDate date)
    {
        this.before = before;
        State = before;
        Date = date;
        bool opensAMonth = before.HasStarted() && date.ToYearMonth() != before.Date.ToYearMonth();
        if (opensAMonth)
            Record(new StateCarriedForward(date, before));
    }

    public LocalDate Date { get; }
    public IndexState State { get; private set; }

    public void Record(Determination determination)
    {
        determinations.Add(determination);
        State = State.Apply(determination);
    }

    public void Record(IEnumerable<Determination> several)
    {
        foreach (var determination in several)
            Record(determination);
    }

    /// <param name="priced">The basket with the level's marks applied. Pricing it is most of a day's work.</param>
    public void Record(LevelPublished level, Basket priced)
    {
        determinations.Add(level);
        State = (State with { Basket = priced }).Apply(level with { Marks = null });
    }

    public IndexDay ToDay() => new(Date, before, determinations, State);
}
