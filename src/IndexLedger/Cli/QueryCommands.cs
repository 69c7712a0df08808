using System.CommandLine;
using IndexLedger.Ledger.Doubts;
using IndexLedger.Ledger.Insights;
using IndexLedger.Ledger.Queries;

namespace IndexLedger.Cli;

/// <summary>The commands that ask about what is published.</summary>
internal static class QueryCommands
{
    public static IEnumerable<Command> Build() =>
        [
            BuildLevels(),
            BuildIntraday(),
            new LiveCommand().Build(),
            BuildConstituents(),
            BuildReview(),
            BuildReviews(),
            BuildDivisors(),
            BuildExplain(),
            BuildPerformance(),
            BuildTrace(),
            BuildChanges(),
            BuildNotices(),
        ];

    private static Command BuildLevels()
    {
        var id = Options.IndexId();
        var from = Options.From();
        var to = Options.To();
        var currency = Options.Text(
            "--currency",
            "CODE",
            "In this currency, by the change in its rate since the base date."
        );
        const string Description = "Price, total and net return, and the divisor, by day.";
        var doubts = Options.Flag("--doubts", "With each day's doubts beside it. For staff.");
        var command = new Command("levels", Description) { id, from, to, currency, doubts };
        return command.WithQuery(run =>
        {
            var levels = new LevelsQuery(
                Index: run.GetRequired(id),
                From: run.Get(from),
                To: run.Get(to),
                Currency: run.Get(currency)
            );
            return run.Get(doubts) ? new LevelsWithDoubtsQuery(levels) : levels;
        });
    }

    private static Command BuildIntraday()
    {
        var id = Options.IndexId();
        var on = Options.Date("--on", "The trading day, through its last tick.");
        var at = Options.Time("--at", "The instant, such as 2021-03-19T15:30:00-04:00.");
        var all = Options.Flag("--all", "Every level of the day, not the last alone.");
        const string Description = "The indicative level from ticks, with the day's high and low.";
        var command = new Command("intraday", Description) { id, on, at, all };
        return command.WithQuery(run =>
        {
            var day = run.Get(on);
            var instant = run.Get(at);
            if (day is null && instant is null)
                throw new UsageException("Give --on or --at.");
            return new IntradayQuery(run.GetRequired(id), day, instant, Every: run.Get(all));
        });
    }

    private static Command BuildConstituents()
    {
        var id = Options.IndexId();
        var on = Options.On();
        var nextOpen = Options.Flag(
            "--next-open",
            "The basket for the next open, after reviews and corporate actions."
        );
        var command = new Command("constituents", "The basket behind a day's close.") { id, on, nextOpen };
        return command.WithQuery(run => new ConstituentsQuery(
            Index: run.GetRequired(id),
            On: run.GetRequiredDate(on),
            NextOpen: run.Get(nextOpen)
        ));
    }

    private static Command BuildReview()
    {
        var id = Options.IndexId();
        var on = Options.On();
        var all = Options.Flag(
            "--all",
            "Every candidate, not the selected alone. In any --format but table, also each one's inputs."
        );
        const string Description = "The review implemented at a day's close; before then, its pro forma.";
        var command = new Command("review", Description) { id, on, all };
        return command.WithQuery(run => new ReviewQuery(run.GetRequired(id), run.GetRequiredDate(on), run.Get(all)));
    }

    private static Command BuildReviews()
    {
        var id = Options.IndexId();
        var command = new Command("reviews", "Every review held, with its dates.") { id };
        return command.WithQuery(run => new ReviewsQuery(run.GetRequired(id)));
    }

    private static Command BuildDivisors()
    {
        var id = Options.IndexId();
        var from = Options.From();
        var to = Options.To();
        var command = new Command("divisors", "Every change of the divisor, with its cause.") { id, from, to };
        return command.WithQuery(run => new DivisorsQuery(run.GetRequired(id), run.Get(from), run.Get(to)));
    }

    private static Command BuildExplain()
    {
        var id = Options.IndexId();
        var on = Options.On();
        var security = Options.Text("--security", "ID", "Explain why this security is in or out, and at its weight.");
        const string Description = "Why the level moved on a day; or why a security is in or out.";
        var command = new Command("explain", Description) { id, on, security };
        return command.WithQuery(run =>
        {
            string index = run.GetRequired(id);
            var day = run.GetRequiredDate(on);
            if (run.Get(security) is { } securityId)
                return new ExplainSecurityQuery(index, day, securityId);
            return new ExplainDayQuery(index, day);
        });
    }

    private static Command BuildPerformance()
    {
        var id = Options.IndexId();
        var on = Options.On();
        var benchmark = Options.Text(
            "--benchmark",
            "NAME",
            "An index, or an imported series of levels, to compare with."
        );
        const string Description = "Return, volatility, drawdown and turnover to a day, by period and calendar year.";
        var command = new Command("performance", Description) { id, on, benchmark };
        return command.WithQuery(run => new PerformanceQuery(run.GetRequired(id), run.GetRequiredDate(on))
        {
            Benchmark = run.Get(benchmark),
        });
    }

    private static Command BuildTrace()
    {
        var id = Options.IndexId();
        var on = Options.On();
        var command = new Command("trace", "The events that made a day's level.") { id, on };
        return command.WithQuery(run => new TraceQuery(run.GetRequired(id), run.GetRequiredDate(on)));
    }

    private static Command BuildChanges()
    {
        var since = Options
            .PositionOrInstant("--since", "The earlier moment. The later is --known-at, or now.")
            .Required();
        var index = Options.Text("--index", "ID", "Only this index.");
        var command = new Command("changes", "How published levels differ between two positions.") { since, index };
        return command.WithQuery(run => new ChangesQuery(run.GetRequired(since), run.Get(index)));
    }

    private static Command BuildNotices()
    {
        var id = Options.IndexId();
        var from = Options.From();
        var to = Options.To();
        var command = new Command("notices", "What operators and subscribers should know, by day.") { id, from, to };
        return command.WithQuery(run => new NoticesQuery(run.GetRequired(id), run.Get(from), run.Get(to)));
    }
}
