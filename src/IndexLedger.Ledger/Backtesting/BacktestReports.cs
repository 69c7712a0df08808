using IndexLedger.Engine;
using IndexLedger.Files.Reports;
using static IndexLedger.Ledger.Queries.Reports;

namespace IndexLedger.Ledger.Backtesting;

/// <summary>A back-test as tables.</summary>
internal static class BacktestReports
{
    private const int NoticesShown = 3;

    /// <summary>A row for each variant.</summary>
    public static Report Summary(Backtest backtest)
    {
        var rows = backtest
            .Trials.AsParallel()
            .AsOrdered()
            .Select(trial => new Row(trial, TrialFigures.Of(trial, backtest)))
            .ToList();
        bool compares = backtest.Benchmark is not null;
        bool periodsDiffer = rows.DistinctBy(row => (row.From, row.Through)).Count() > 1;
        bool anyStopped = rows.Exists(row => row.Trial.Stop is not null);
        string period = periodsDiffer || rows[0].From is null ? "" : $", {rows[0].From:R} to {rows[0].Through:R}";
        var report = Report.Of(
            $"Back-test of {Words.Name(backtest.Request.Return)} return{period}",
            rows,
            ("variant", Show.Text, row => row.Trial.Name),
            ("from", ShownIf(periodsDiffer), row => row.From),
            ("through", ShownIf(periodsDiffer), row => row.Through),
            ("annualised", Show.Hidden, row => row.Figures?.IsAnnualised),
            ("return", Show.Change, row => row.Figures?.Return),
            ("volatility", Show.Percent, row => row.Figures?.Volatility),
            ("sharpe", Show.Level, row => row.Figures?.Sharpe),
            ("max_drawdown", Show.Percent, row => row.Figures?.MaxDrawdown),
            ("turnover", Show.Percent, row => row.Figures?.Turnover),
            ("benchmark_return", Show.Hidden, row => row.Figures?.Comparison?.BenchmarkReturn),
            ("excess_return", ShownIf(compares, Show.Change), row => row.Figures?.Comparison?.ExcessReturn),
            ("tracking_error", ShownIf(compares, Show.Percent), row => row.Figures?.Comparison?.TrackingError),
            ("beta", ShownIf(compares, Show.Level), row => row.Figures?.Comparison?.Beta),
            ("members", Show.Whole, row => row.Figures?.Members),
            ("top_ten", Show.Percent, row => row.Figures?.TopTen),
            ("largest_weight", Show.Hidden, row => row.Figures?.LargestWeight),
            ("effective_count", Show.Hidden, row => row.Figures?.EffectiveCount),
            ("doubts", Show.Whole, row => row.Trial.Doubts.Length),
            ("stopped", ShownIf(anyStopped), row => row.Trial.Stop is not null)
        );
        return report with { Position = backtest.Position, Notes = [.. NotesOn(backtest, rows)] };
    }

    /// <summary>A row for each variant and day.</summary>
    public static Report Levels(Backtest backtest)
    {
        var report = Report.Of(
            "Back-tested levels",
            backtest.Trials.SelectMany(trial => trial.Days, (trial, day) => (trial.Name, Day: day)),
            ("variant", Show.Text, row => row.Name),
            ("date", Show.Text, row => row.Day.Date),
            ("price_return", Show.Level, row => row.Day.Levels.PriceReturn),
            ("total_return", Show.Level, row => row.Day.Levels.TotalReturn),
            ("net_return", Show.Level, row => row.Day.Levels.NetReturn)
        );
        return report with { Position = backtest.Position, Notes = [.. Stops(backtest)] };
    }

    /// <summary>A row for each variant and doubt.</summary>
    public static Report Doubts(Backtest backtest)
    {
        var report = Report.Of(
            "Doubts in the data",
            backtest.Trials.SelectMany(trial => trial.Doubts, (trial, doubt) => (trial.Name, Doubt: doubt)),
            ("variant", ShownIf(backtest.Trials.Length > 1), row => row.Name),
            ("date", Show.Text, row => row.Doubt.Date),
            ("kind", Show.Text, row => Words.Name(row.Doubt.Kind)),
            ("id", Show.Text, row => row.Doubt.Id),
            ("impact_bp", Show.Level, row => row.Doubt.ImpactBp),
            ("text", Show.Text, row => row.Doubt.Text)
        );
        return report with { Position = backtest.Position, Notes = [.. Stops(backtest)] };
    }

    /// <summary>Variants that stopped for one cause share a line.</summary>
    public static IEnumerable<string> Stops(Backtest backtest) =>
        backtest
            .Trials.Where(trial => trial.Stop is not null)
            .GroupBy(trial => trial.Stop, trial => trial.Name)
            .Select(names => $"{Words.Some([.. names], most: 3)} stopped. {names.Key}");

    /// <summary>The last few, of any variant.</summary>
    public static IEnumerable<string> Notices(Backtest backtest)
    {
        var notices = backtest.Trials.SelectMany(trial => trial.Notices, (trial, text) => (trial.Name, Text: text));
        var byText = notices.GroupBy(notice => notice.Text, notice => notice.Name).ToList();
        foreach (var names in byText.TakeLast(NoticesShown))
            yield return $"Notice for {Words.Some([.. names], most: 3)}: {names.Key}";
        if (byText.Count > NoticesShown)
            yield return $"The tear sheet has {Words.Count(byText.Count - NoticesShown, "more notice")}.";
    }

    private static IEnumerable<string> NotesOn(Backtest backtest, List<Row> rows)
    {
        var finished = rows.Select(row => row.Figures).OfType<TrialFigures>().ToList();
        if (finished.Count > 0)
        {
            string perYear = finished.TrueForAll(figures => figures.IsAnnualised)
                ? "are annualised"
                : "are annualised only where the period is longer than one";
            string cash = backtest.Request.CashRate ?? "a cash rate of 0";
            yield return $"Return and one-way turnover {perYear}. The Sharpe ratio is over {cash}. "
                + "Members and the top ten's weight are means of month ends.";
        }

        if (backtest.Benchmark is { } benchmark)
        {
            foreach (
                string note in finished
                    .Select(figures => WhereUnlike(figures, benchmark.Name))
                    .OfType<string>()
                    .Distinct()
            )
            {
                yield return note;
            }
        }

        foreach (string note in backtest.Notes.Concat(Stops(backtest)))
            yield return note;
    }

    private static string? WhereUnlike(TrialFigures figures, string benchmark)
    {
        var own = figures.Levels.Dates;
        if (figures.Comparison is not { Own.Dates: var shared } comparison)
            return $"{benchmark} has no two levels from {own[0]:R} to {own[^1]:R}, so nothing is compared with it.";
        if (comparison is { IsDaily: true, BenchmarkReturn: not null })
            return null;

        string ofReturn = comparison.BenchmarkReturn is null
            ? $"{benchmark} has no level for {own[0]:R} or none for {own[^1]:R}, so there is no excess return. "
            : "";
        string days = $"the {shared.Length:N0} days that {benchmark} shares, from {shared[0]:R} to {shared[^1]:R}";
        return comparison.TrackingError is null
            ? $"{ofReturn}Tracking error and beta cannot be told from {days}: they are too few or too uneven."
            : $"{ofReturn}Tracking error and beta are of {days}.";
    }

    private sealed record Row(Trial Trial, TrialFigures? Figures)
    {
        public LocalDate? From => Trial.Days.FirstOrDefault()?.Date;

        public LocalDate? Through => Trial.Days.LastOrDefault()?.Date;
    }
}
