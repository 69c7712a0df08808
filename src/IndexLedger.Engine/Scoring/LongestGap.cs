using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Steps;

namespace IndexLedger.Engine.Scoring;

/// <summary>
/// The longest gap, in days, between a field's values over the last months. None where its values do not reach back
/// that far.
/// </summary>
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
        var values = candidate.Security.Fields.GetValueOrDefault(field);
        List<LocalDate> dates = [.. values?.DatesIn(sheet.HistoryStart, sheet.Date) ?? [], sheet.Date];
        var start = sheet.Date.PlusMonths(-months);
        int first = dates.FindLastIndex(date => date <= start);
        if (first < 0)
            return null;
        var gaps = dates.Zip(dates.Skip(1), Period.DaysBetween);
        return gaps.Skip(first).Max();
    }
}
