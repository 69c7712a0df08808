using System.CommandLine;
using IndexLedger.Ledger.Insights;
using IndexLedger.Ledger.Queries;
using IndexLedger.Ledger.Storage;

namespace IndexLedger.Cli;

internal static class QueryCommands
{
    public static IEnumerable<Command> Build()
    {
        var id = Options.IndexId();
        var from = Options.Date("--from", "The first day.");
        var to = Options.Date("--to", "The last day.");
        var on = Options.Date("--on", "The day.", required: true);
        var nextOpen = Options.Flag(
            "--next-open",
            "The basket for the next open, after reviews and corporate actions."
        );
        var all = Options.Flag(
            "--all",
            "Every candidate, not the selected alone. With --format csv, also each one's inputs."
        );
        var security = Options.Text("--security", "ID", "Explain why this security is in or out, and at its weight.");
        var currency = Options.Text(
            "--currency",
            "CODE",
            "In this currency, by the change in its rate since the base date."
        );
        return
        [
            new Command("levels", "Price, total and net return, and the divisor, by day.")
            {
                id,
                from,
                to,
                currency,
            }.Answers(run => new LevelsQuery(run.Required(id), run.Value(from), run.Value(to), run.Value(currency))),
            Intraday(),
            new Command("constituents", "The basket behind a day's close.") { id, on, nextOpen }.Answers(
                run => new ConstituentsQuery(run.Required(id), run.Day(on), run.Value(nextOpen))
            ),
            new Command("review", "The review implemented at a day's close; before then, its pro forma.")
            {
                id,
                on,
                all,
            }.Answers(run => new ReviewQuery(run.Required(id), run.Day(on), run.Value(all))),
            new Command("reviews", "Every review held, with its dates.") { id }.Answers(run => new ReviewsQuery(
                run.Required(id)
            )),
            new Command("divisors", "Every change of the divisor, with its cause.") { id, from, to }.Answers(
                run => new DivisorsQuery(run.Required(id), run.Value(from), run.Value(to))
            ),
            new Command("explain", "Why the level moved on a day; or why a security is in or out.")
            {
                id,
                on,
                security,
            }.Answers(run =>
                run.Value(security) is { } one
                    ? new ExplainSecurityQuery(run.Required(id), run.Day(on), one)
                    : new ExplainDayQuery(run.Required(id), run.Day(on))
            ),
            new Command("performance", "Return, volatility, drawdown and turnover over the periods that end on a day.")
            {
                id,
                on,
            }.Answers(run => new PerformanceQuery(run.Required(id), run.Day(on))),
            new Command("trace", "The events that made a day's level.") { id, on }.Answers(run => new TraceQuery(
                run.Required(id),
                run.Day(on)
            )),
            Changes(),
            new Command("notices", "What operators and subscribers should know, by day.") { id, from, to }.Answers(
                run => new NoticesQuery(run.Required(id), run.Value(from), run.Value(to))
            ),
        ];
    }

    private static Command Changes()
    {
        var since = Options.Parsed(
            "--since",
            "POSITION|INSTANT",
            "The earlier moment. The later is --known-at, or now.",
            KnownAt.Parse,
            required: true
        );
        var index = Options.Text("--index", "ID", "Only this index.");
        return new Command("changes", "How published levels differ between two positions.") { since, index }.Answers(
            run => new ChangesQuery(run.Required(since), run.Value(index))
        );
    }

    private static Command Intraday()
    {
        var id = Options.IndexId();
        var on = Options.Date("--on", "The trading day, through its last tick.");
        var at = Options.Time("--at", "The instant, such as 2021-03-19T15:30:00-04:00.");
        var every = Options.Flag("--all", "Every level of the day, not the last alone.");
        return new Command("intraday", "The indicative level from ticks, with the day's high and low.")
        {
            id,
            on,
            at,
            every,
        }.Answers(run =>
            run.Value(on) is null && run.Value(at) is null
                ? throw new UsageException("Give --on or --at.")
                : new IntradayQuery(run.Required(id), run.Value(on), run.Value(at), run.Value(every))
        );
    }
}
