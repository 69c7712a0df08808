using System.Runtime.CompilerServices;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Market;

namespace IndexLedger.Engine.Checks;

/// <summary>Follows one security's closes in date order. An ordinary close costs a few comparisons and no allocation.</summary>
/// <param name="actions">All of the security's, with its dividends, in the order of application.</param>
internal sealed class PriceWatch(
    Security security,
    ExchangeDays exchange,
    CorporateAction[] actions,
    Moves moves,
    FindingList findings
)
{
    public const int MostDaysMissed = 5;

    private const int StaleCloses = 5;
    private const int WeeklyStep = 4;
    private const int StepsOfAPattern = 3;

    /// <summary>Monthly files have the odd month twice, a few days apart.</summary>
    private const int DaysOfAPause = 5;

    private readonly PriceSeries known = security.Prices;
    private int knownRow,
        nextAction,
        lastDay,
        lastOpen,
        repeats,
        repeatedSince;
    private int nextKnownDay = security.Prices.Count > 0 ? security.Prices.DayAt(0) : int.MaxValue;
    private int nextActionDay = actions.Length > 0 ? actions[0].Date.DayNumber() : int.MaxValue;
    private double last;
    private List<(int From, int To)>? longSteps;

    public string Id => security.Id;

    /// <summary>The days of its first and last close; null where it has none.</summary>
    public (LocalDate First, LocalDate Last)? Priced =>
        last == 0 ? null : (Dates.FromDayNumber(FirstDay), Dates.FromDayNumber(lastDay));

    private int FirstDay { get; set; }

    /// <summary>A close that the market does not hold yet.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int day, PackedDecimal close, PackedDecimal volume)
    {
        if (nextKnownDay < day)
            CatchUp(day - 1);
        Next(day, close.ToDouble(), volume.Bits == 0);
    }

    public void CatchUp(int through)
    {
        for (; knownRow < known.Count && known.DayAt(knownRow) <= through; knownRow++)
            Next(known.DayAt(knownRow), known.CloseAt(knownRow).ToDouble(), known.VolumeAt(knownRow).Bits == 0);
        nextKnownDay = knownRow < known.Count ? known.DayAt(knownRow) : int.MaxValue;
    }

    /// <summary>Call once every security has caught up.</summary>
    public void Finish()
    {
        if (last == 0)
            return;
        EndRepeats();
        bool isDaily = EndLongSteps();
        moves.CheckAhead(security, Dates.FromDayNumber(lastDay), last, actions.AsSpan(nextAction));
        int end = exchange.LastPriced();
        if (
            isDaily
            && exchange.OpenThrough(end) - lastOpen > MostDaysMissed
            && security.Ending(Dates.FromDayNumber(end)) is null
        )
        {
            Report(
                lastDay + 1,
                end,
                FindingKind.Gap,
                $"{Id} has no close after {Dates.FromDayNumber(lastDay):R}, and no merger or delisting says why."
            );
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Next(int day, double close, bool isUntraded)
    {
        int open = exchange.Count(day, security.Id);
        if (last == 0)
            FirstDay = day;
        else if (open - lastOpen >= WeeklyStep)
            (longSteps ??= []).Add((lastDay, day));
        else if (longSteps is not null && day - longSteps[^1].To > DaysOfAPause)
            EndLongSteps();

        if (day >= nextActionDay || close > last * (1 + Moves.Ordinary) || close < last * (1 - Moves.Ordinary))
            CheckMove(day, close, open);

        if (close != last)
        {
            if (repeats >= StaleCloses)
                EndRepeats();
            (repeats, repeatedSince) = (0, day);
        }
        if (!isUntraded)
            repeats++;
        (last, lastDay, lastOpen) = (close, day, open);
    }

    private void CheckMove(int day, double close, int open)
    {
        int first = nextAction;
        while (nextActionDay <= day)
            nextActionDay = ++nextAction < actions.Length ? actions[nextAction].Date.DayNumber() : int.MaxValue;
        if (last > 0)
        {
            moves.Check(
                security,
                (lastDay, last),
                (day, close),
                isLongStep: open - lastOpen > MostDaysMissed,
                actions.AsSpan(first..nextAction)
            );
        }
    }

    private void EndRepeats()
    {
        if (repeats >= StaleCloses)
        {
            Report(
                repeatedSince,
                lastDay,
                FindingKind.Stale,
                $"{Id} closes at {Moves.Price(last)} on {repeats} days running, through {Dates.FromDayNumber(lastDay):R}. Is the feed repeating an old price?"
            );
        }
    }

    /// <returns>False where the closes so far were weekly or monthly.</returns>
    private bool EndLongSteps()
    {
        var steps = longSteps ?? [];
        longSteps = null;
        if (steps.Count >= StepsOfAPattern)
        {
            int apart = (steps[^1].To - steps[0].From) / steps.Count;
            Report(
                steps[0].From,
                steps[^1].To,
                FindingKind.NotDaily,
                $"{Id} has closes about {apart} days apart, through {Dates.FromDayNumber(steps[^1].To):R}. "
                    + $"Is this {(apart < 20 ? "weekly" : "monthly")} data? An index needs daily closes."
            );
            return false;
        }
        foreach (var (from, to) in steps)
        {
            if (exchange.OpenThrough(to - 1) - exchange.OpenThrough(from) is > MostDaysMissed and var missed)
            {
                Report(
                    from + 1,
                    to,
                    FindingKind.Gap,
                    $"{Id} has no close on the {missed:N0} trading days between {Dates.FromDayNumber(from):R} and {Dates.FromDayNumber(to):R}."
                );
            }
        }
        return true;
    }

    private void Report(int from, int through, FindingKind kind, string text) =>
        findings.Add(new(Dates.FromDayNumber(from), Id, kind, text) { Through = Dates.FromDayNumber(through) });
}
