using System.Runtime.CompilerServices;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Market;

namespace IndexLedger.Engine.Checks;

/// <summary>
/// Follows one security's closes in date order. An ordinary close costs a few comparisons and no allocation.
/// </summary>
/// <param name="actions">All of the security's, with its dividends, in the order of application.</param>
internal sealed class SeriesChecker(
    Security security,
    ExchangeDays exchange,
    CorporateAction[] actions,
    MoveChecks moves,
    FindingList findings
)
{
    public const int MostDaysMissed = 5;

    private const int Never = int.MaxValue;
    private const int RepeatsThatAreStale = 5;

    // Closes this many trading days apart are a long step. Several in a row mean weekly or monthly data.
    private const int LongStepDays = 4;
    private const int StepsOfAPattern = 3;

    // Monthly files have the odd month twice, a few days apart, which does not end the pattern.
    private const int DaysThatEndAPattern = 5;

    private const int FewestDaysOfAMonthlyStep = 20;

    private readonly PriceSeries recorded = security.Prices;
    private int nextRecordedRow;
    private int nextRecordedDay = security.Prices.Count > 0 ? security.Prices.DayAt(0) : Never;

    private int nextAction;
    private int nextActionDay = ExDayAt(0, actions);

    private int firstDay;
    private int lastDay;
    private int lastTradingDayNumber;

    // 0 before the first.
    private double lastClose;

    private int repeats;
    private int repeatedSince;
    private List<(int From, int To)>? longSteps;

    /// <summary>From its first close through its last; null where it has none.</summary>
    public Mention? Mention =>
        lastClose == 0 ? null : new Mention(security.Id, Dates.FromDayNumber(firstDay), LastDate, "has closes");

    private LocalDate LastDate => Dates.FromDayNumber(lastDay);

    /// <summary>A close that the market does not hold yet.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int day, PackedDecimal close, PackedDecimal volume)
    {
        if (nextRecordedDay < day)
            CatchUp(day - 1);
        Check(day, close.ToDouble(), isUntraded: volume.IsZero);
    }

    /// <summary>Checks the recorded closes through a day.</summary>
    public void CatchUp(int throughDay)
    {
        while (nextRecordedDay <= throughDay)
        {
            Check(
                nextRecordedDay,
                recorded.CloseAt(nextRecordedRow).ToDouble(),
                isUntraded: recorded.VolumeAt(nextRecordedRow).IsZero
            );
            nextRecordedRow++;
            nextRecordedDay = nextRecordedRow < recorded.Count ? recorded.DayAt(nextRecordedRow) : Never;
        }
    }

    /// <summary>Call once every security has caught up.</summary>
    public void Finish()
    {
        if (lastClose == 0)
            return;
        ReportRepeats();
        bool isDaily = longSteps is null || longSteps.Count < StepsOfAPattern;
        ReportLongSteps();
        moves.CheckAhead(security, LastDate, lastClose, actions.AsSpan(nextAction));

        int endDay = exchange.LastPricedDay();
        int daysMissed = exchange.TradingDaysThrough(endDay) - lastTradingDayNumber;
        if (isDaily && daysMissed > MostDaysMissed && security.Ending(Dates.FromDayNumber(endDay)) is null)
        {
            Report(
                lastDay + 1,
                endDay,
                FindingKind.Gap,
                $"has no close after {LastDate:R}, and no merger or delisting says why."
            );
        }
    }

    private static int ExDayAt(int place, CorporateAction[] actions) =>
        place < actions.Length ? actions[place].Date.DayNumber() : Never;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Check(int day, double close, bool isUntraded)
    {
        exchange.CountClose(day, security.Id);
        int tradingDayNumber = exchange.TradingDaysThrough(day);
        int stepDays = tradingDayNumber - lastTradingDayNumber;
        if (lastClose == 0)
            firstDay = day;
        else if (stepDays >= LongStepDays)
            AddLongStep(day);
        else if (longSteps is not null && day - longSteps[^1].To > DaysThatEndAPattern)
            ReportLongSteps();

        bool isLargeMove =
            close > lastClose * (1 + MoveChecks.OrdinaryMove) || close < lastClose * (1 - MoveChecks.OrdinaryMove);
        if (isLargeMove || day >= nextActionDay)
            CheckMove(new Move(lastDay, lastClose, day, close, SpansAGap: stepDays > MostDaysMissed));

        if (close != lastClose)
        {
            if (repeats >= RepeatsThatAreStale)
                ReportRepeats();
            repeats = 0;
            repeatedSince = day;
        }
        if (!isUntraded)
            repeats++;

        lastClose = close;
        lastDay = day;
        lastTradingDayNumber = tradingDayNumber;
    }

    private void AddLongStep(int day)
    {
        longSteps ??= [];
        longSteps.Add((lastDay, day));
    }

    private void CheckMove(Move move)
    {
        int firstAction = nextAction;
        while (nextActionDay <= move.ToDay)
        {
            nextAction++;
            nextActionDay = ExDayAt(nextAction, actions);
        }
        if (move.FromClose > 0)
            moves.Check(security, move, actions.AsSpan(firstAction..nextAction));
    }

    private void ReportRepeats()
    {
        if (repeats < RepeatsThatAreStale)
            return;
        string text =
            $"closes at {MoveChecks.Format(lastClose)} on {repeats} days running, through {LastDate:R}. "
            + "Is the feed repeating an old price?";
        Report(repeatedSince, lastDay, FindingKind.Stale, text);
    }

    private void ReportLongSteps()
    {
        var steps = longSteps ?? [];
        longSteps = null;
        if (steps.Count >= StepsOfAPattern)
        {
            ReportPattern(steps[0].From, steps[^1].To, steps.Count);
            return;
        }
        foreach (var (from, to) in steps)
        {
            int daysMissed = exchange.TradingDaysThrough(to - 1) - exchange.TradingDaysThrough(from);
            if (daysMissed <= MostDaysMissed)
                continue;
            string between = $"between {Dates.FromDayNumber(from):R} and {Dates.FromDayNumber(to):R}";
            Report(from + 1, to, FindingKind.Gap, $"has no close on the {daysMissed:N0} trading days {between}.");
        }
    }

    private void ReportPattern(int fromDay, int throughDay, int steps)
    {
        int daysApart = (throughDay - fromDay) / steps;
        string frequency = daysApart < FewestDaysOfAMonthlyStep ? "weekly" : "monthly";
        string text =
            $"has closes about {daysApart} days apart, through {Dates.FromDayNumber(throughDay):R}. "
            + $"Is this {frequency} data? An index needs daily closes.";
        Report(fromDay, throughDay, FindingKind.NotDaily, text);
    }

    /// <param name="predicate">What follows the security's id in the sentence.</param>
    private void Report(int fromDay, int throughDay, FindingKind kind, string predicate)
    {
        var finding = new Finding(Dates.FromDayNumber(fromDay), security.Id, kind, $"{security.Id} {predicate}");
        findings.Add(finding with { Through = Dates.FromDayNumber(throughDay) });
    }
}
