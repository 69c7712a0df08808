using IndexLedger.Engine.Facts;
using IndexLedger.Files.Rulebooks;

namespace IndexLedger.Benchmarks;

/// <summary>A simulated market that is open now, whenever that is, with indices that overlap.</summary>
internal static class LiveMarket
{
    public const int Indices = 1000;
    public const int Names = 100;

    private const int Securities = 2000;
    private const string Calendar = "ALWAYS";

    public static string IdOf(int index) => $"live-{index:0000}";

    /// <returns>Yesterday's closes.</returns>
    public static async Task<PriceBatch> PublishThroughYesterdayAsync(BenchLedger ledger)
    {
        // It is about noon there, so the day does not end during the run. These zones' signs are reversed.
        var now = SystemClock.Instance.GetCurrentInstant();
        string zone = $"Etc/GMT{now.InUtc().Hour - 12:+0;-0}";
        var today = now.InZone(DateTimeZoneProviders.Tzdb[zone]).Date;
        var yesterday = today.PlusDays(-1);
        string weekend = $"{today.PlusDays(3).DayOfWeek}".ToLowerInvariant();

        var random = new Random(World.Seed);
        string[] ids = [.. Enumerable.Range(0, Securities).Select(number => $"SIM{number:00000}")];
        List<Close> closes = [.. ids.Select(id => new Close(yesterday, id, random.Next(2000, 20_000) / 100m))];
        var calendar = new CalendarSpan(today.PlusYears(-2), Calendar, today.PlusYears(2), weekend, zone);
        List<Fact> facts = [calendar, .. closes];
        facts.AddRange(ids.Select(id => new SecurityDetail(Engine.Dates.Beginning, id, "name", $"Simulated {id}")));
        for (int index = 0; index < Indices; index++)
        {
            random.Shuffle(ids);
            facts.AddRange(ids.Take(Names).Select(id => new MemberAdded(yesterday, IdOf(index), id)));
        }
        await ledger.ImportAsync(FactSet.Of(facts));

        const string Yaml = $"extends: equal-weight\ncalendar: {Calendar}\nlive: {{every_seconds: 1}}";
        await ledger.CreateAsync(IdOf(0), RulebookFile.Parse(Yaml, "live.yaml").With(IdOf(0), yesterday, 1000));
        await ledger.CopyIndexAsync(IdOf(0), Enumerable.Range(1, Indices - 1).Select(IdOf));
        await ledger.RunAsync("calculate", "--all");
        return PriceBatch.Of(yesterday, closes);
    }
}
