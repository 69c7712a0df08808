using IndexLedger.Engine.Determinations;

namespace IndexLedger.Engine.Steps;

/// <summary>Runs screens on the facts of the last weekly close, for a universe that is only reviewed then.</summary>
internal sealed class AsOfWeekEnd(Settings settings) : IStep
{
    private readonly IReadOnlyList<NamedStep> steps = settings.Steps("steps");

    public void Apply(Worksheet sheet)
    {
        var weekly = sheet.On(LastWeeklyClose(sheet));
        var priced = sheet.Priced.Zip(weekly.Members).ToDictionary();
        weekly.AdmitPriced();
        weekly.Remaining = [.. sheet.Remaining.Select(candidate => priced[candidate]).Intersect(weekly.Remaining)];
        string section = sheet.Step.Split('/')[0];
        foreach (var named in steps.TakeWhile(_ => weekly.Remaining.Count > 0))
        {
            weekly.Step = $"{section}/{named.Name}";
            named.Step.Apply(weekly);
        }

        sheet.Notices.AddRange(weekly.Notices);
        foreach (var candidate in sheet.Remaining)
            sheet.Adopt(candidate, priced[candidate], weekly.ValueNames);
        sheet.Exclude(candidate =>
            priced[candidate].Outcome == Outcome.Excluded
                ? $"at the weekly close of {weekly.Date:R}, {priced[candidate].Reason}"
                : null
        );
    }

    /// <summary>
    /// The worksheet's own date where it ends a week, or where the data begins later than the last did.
    /// </summary>
    private static LocalDate LastWeeklyClose(Worksheet sheet)
    {
        var calendar = sheet.Pricing.Calendar;
        var lastWeekday = sheet.Date;
        while (!calendar.IsWeekend(lastWeekday.PlusDays(1)))
            lastWeekday = lastWeekday.PlusDays(1);

        // A holiday can end a week early.
        bool endsTheWeek = Dates
            .Between(sheet.Date, lastWeekday)
            .All(day => calendar.Knows(day) && !calendar.IsOpen(day));
        var weeklyClose = endsTheWeek ? sheet.Date : calendar.OnOrBefore(lastWeekday.PlusWeeks(-1));
        bool hasData = sheet.Priced.Any(candidate => candidate.Security.TradedIn(sheet.HistoryStart, weeklyClose));
        return hasData ? weeklyClose : sheet.Date;
    }
}
