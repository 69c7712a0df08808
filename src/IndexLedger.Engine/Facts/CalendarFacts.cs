namespace IndexLedger.Engine.Facts;

/// <param name="ShortNotice">
/// Known too late to move a review earlier, so one that falls on this day moves later.
/// </param>
public sealed record Closure(LocalDate Date, string Calendar, string Reason, bool ShortNotice = false) : Fact(Date)
{
    public const string NoReason = "closed";

    public override FactKey Key() => new(FactKind.Closures, Date, Calendar);

    public override string Topic() => $"the closure of {Calendar} on {Date:R}";

    public override string Statement() => Reason + (ShortNotice ? " (at short notice)" : "");

    public override Fact CompletedBy(Fact other)
    {
        if (other is not Closure known)
            return this;
        string reason = Reason == NoReason ? known.Reason : Reason;
        return this with { Reason = reason, ShortNotice = ShortNotice || known.ShortNotice };
    }
}

/// <summary>Days for which a calendar's weekend and closures are known.</summary>
/// <param name="Weekend">Day names with spaces between, such as "saturday sunday".</param>
/// <param name="Zone">The IANA time zone in which the calendar's days begin and end.</param>
public sealed record CalendarSpan(LocalDate Date, string Calendar, LocalDate Through, string Weekend, string Zone)
    : Fact(Date)
{
    public override FactKey Key() => new(FactKind.Calendars, Date, Calendar);

    public override string Topic() => $"the calendar {Calendar} from {Date:R}";

    public override string Statement() => $"through {Through:R}, closed {Weekend}, in {Zone}";

    internal bool IsWeekend(IsoDayOfWeek day) => Weekend.Contains(day.ToString(), StringComparison.OrdinalIgnoreCase);
}
