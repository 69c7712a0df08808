using IndexLedger.Engine;
using IndexLedger.Files.Reports;

namespace IndexLedger.Ledger.Queries;

public sealed record LevelsQuery(string Index, LocalDate? From = null, LocalDate? To = null) : IQuery
{
    public async Task<Report> AnswerAsync(Reading reading)
    {
        if (From > To) throw new RefusalException($"The first day, {From:R}, is after the last, {To:R}.");
        var index = await reading.IndexAsync(Index);
        var days = await reading.SummariesAsync(Index, From, To);
        var report = Report.Of($"{Index}: levels in {index.Rulebook.Currency}", days,
            ("date", Show.Text, day => day.Date),
            ("price_return", Show.Level, day => day.Levels.PriceReturn),
            ("total_return", Show.Level, day => day.Levels.TotalReturn),
            ("net_return", Show.Level, day => day.Levels.NetReturn),
            ("divisor", Show.Number, day => day.Divisor),
            ("carried", Show.Hidden, day => day.Carried));
        return days.Count > 0 ? report : report with { Notes = [$"No level is published for these days. 'indexledger calculate {Index}' publishes what the prices allow."] };
    }
}
