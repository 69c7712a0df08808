namespace IndexLedger.Engine.Steps;

/// <summary>One choice of a rulebook, which may change on dates.</summary>
internal sealed class DatedChoice<T>
    where T : struct, Enum
{
    private const string FirstKey = "initially";

    // In date order.
    private readonly Period[] periods;

    public DatedChoice(Settings settings, string key, T? fallback = null) =>
        periods = settings.IsMapping(key)
            ? settings.Section(key, ReadPeriods)
            : [new Period(Dates.Beginning, settings.Choice(key, fallback))];

    public DatedChoice(string choice) => periods = [new Period(Dates.Beginning, Words.Choose<T>(choice))];

    public T On(LocalDate date) => periods.Last(period => period.From <= date).Choice;

    private static Period[] ReadPeriods(Settings byDate)
    {
        List<Period> read = [];
        foreach (string key in byDate.Keys.Where(key => key != FirstKey))
        {
            var from = byDate.ParseDate(key, key) ?? Dates.End;
            read.Add(new Period(from, byDate.Choice<T>(key)));
        }
        read.Add(new Period(Dates.Beginning, byDate.Choice<T>(FirstKey)));
        return [.. read.OrderBy(period => period.From)];
    }

    private sealed record Period(LocalDate From, T Choice);
}
