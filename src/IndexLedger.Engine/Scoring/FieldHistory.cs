using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Reviews;
using IndexLedger.Engine.Rulebooks;

namespace IndexLedger.Engine.Scoring;

/// <summary>The longest gap, in days, between a field's values over the last months. None where its values do not reach back that far.</summary>
internal sealed class LongestGap : Measure
{
    private readonly string field;
    private readonly int months;

    public LongestGap(Settings settings)
    {
        field = settings.Text("field").ToLowerInvariant();
        months = settings.Count("months", max: 120);
        Name = settings.Defines("longest_gap");
        settings.Binding.Needs(FactKind.Fields, field);
        settings.Binding.LooksBack(months);
    }

    protected override double? Of(Candidate candidate, Worksheet sheet)
    {
        var start = sheet.Date.PlusMonths(-months);
        List<LocalDate> dates =
        [
            .. candidate.Security.Fields.GetValueOrDefault(field)?.DatesIn(sheet.HistoryStart, sheet.Date) ?? [],
            sheet.Date,
        ];
        int first = dates.FindLastIndex(date => date <= start);
        return first < 0 ? null : dates.Zip(dates.Skip(1), Period.DaysBetween).Skip(first).Max();
    }
}

/// <summary>The months, with their fraction, since a date that a field or an attribute gives.</summary>
internal sealed class MonthsSince : Measure
{
    private readonly string date;

    public MonthsSince(Settings settings)
    {
        date = settings.Value("date", required: !settings.Flag("optional"));
        Name = settings.Defines("months_since");
    }

    protected override double? Of(Candidate candidate, Worksheet sheet)
    {
        if (sheet.Text(candidate, date) is not { } text)
            return null;
        var since = Dates.TryParse(text)
            ?? throw new RefusalException(
                $"The {date} of {candidate.Id} is '{text}' on {sheet.Date:R}, where the rulebook needs a date such as 2021-03-19. Correct or withdraw it."
            );
        var age = Period.Between(since, sheet.Date, PeriodUnits.Months | PeriodUnits.Days);
        return age.Months + (age.Days / 31.0);
    }
}
