using IndexLedger.Engine.Steps;

namespace IndexLedger.Engine.Scoring;

/// <summary>The months, with their fraction, since a date that a field or an attribute gives.</summary>
internal sealed class MonthsSince : Measure
{
    private const double MostDaysInAMonth = 31;

    private readonly string dateName;

    public MonthsSince(Settings settings)
    {
        bool optional = settings.Flag("optional");
        dateName = settings.Value("date", required: !optional);
        Name = settings.Defines("months_since");
    }

    protected override double? Of(Candidate candidate, Worksheet sheet)
    {
        if (sheet.Text(candidate, dateName) is not { } text)
            return null;
        if (Dates.TryParse(text) is not { } since)
        {
            throw new RefusalException(
                $"The {dateName} of {candidate.Id} is '{text}' on {sheet.Date:R}, "
                    + "where the rulebook needs a date such as 2021-03-19. Correct or withdraw it."
            );
        }
        var age = Period.Between(since, sheet.Date, PeriodUnits.Months | PeriodUnits.Days);
        return age.Months + (age.Days / MostDaysInAMonth);
    }
}
