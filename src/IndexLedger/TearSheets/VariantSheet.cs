using IndexLedger.Drawing;
using IndexLedger.Engine;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Backtesting;
using IndexLedger.Ledger.Publishing;
using Microsoft.AspNetCore.Html;
using Microsoft.AspNetCore.Mvc.Rendering;
using static IndexLedger.Drawing.Markup;
using static IndexLedger.TearSheets.SheetParts;

namespace IndexLedger.TearSheets;

/// <summary>One variant's part of a tear sheet.</summary>
/// <param name="readsOut">Whether the console's script is there to read out the charts.</param>
internal sealed class VariantSheet(Backtest backtest, Trial trial, bool readsOut)
{
    private const int MostListed = 200;

    public IHtmlContent Draw()
    {
        var figures = TrialFigures.Of(trial, backtest);
        var stop = trial.Stop is null ? null : Text("p", "message error", $"It stopped. {trial.Stop}");
        var results = figures is { Levels.Dates.Length: > 1 } ? Results(figures) : [];
        return Tag("div", "factsheet", [stop, .. results, Doubts(), Reproduction()]);
    }

    /// <summary>For a POSIX shell.</summary>
    private static string Quoted(string word) =>
        word.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_' or '.')
            ? word
            : $"'{word.Replace("'", "'\\''")}'";

    private static TagBuilder Figure(string term, object? value, Show show) =>
        Tag("div", null, Text("dt", null, term), Tag("dd", null, Text("b", null, ReportWriter.Readable(value, show))));

    private IHtmlContent?[] Results(TrialFigures figures)
    {
        var own = figures.Levels;
        var benchmark = backtest.Benchmark;
        var growth = SheetCharts.Growth([own], benchmark);
        return
        [
            Card($"{own.Dates[0]:R} to {own.Dates[^1]:R}, in {trial.Currency}", KeyFigures(figures)),
            Card(growth.Title, Drawn(growth)),
            SideBySide(Card("Drawdown", Drawn(SheetCharts.Drawdown([own], benchmark))), ReturnTables.WorstFalls(own)),
            ReturnTables.ByYear(own, benchmark),
            ReturnTables.ByMonth(own),
            RollingRisks(figures),
            trial.Holdings.Length > 1 ? Sectors() : null,
            trial.Reviews.Length > 0 ? Reviews() : null,
        ];
    }

    private static TagBuilder KeyFigures(TrialFigures figures)
    {
        string annualised = figures.IsAnnualised ? ", annualised" : "";
        var comparison = figures.Comparison;
        (string Term, object? Value, Show Show)[] all =
        [
            ("Growth", figures.IsAnnualised ? figures.Growth : null, Show.Change),
            ($"Return{annualised}", figures.Return, Show.Change),
            ("Volatility", figures.Volatility, Show.Percent),
            ("Sharpe ratio", figures.Sharpe, Show.Level),
            ("Sortino ratio", figures.Sortino, Show.Level),
            ("Deepest drawdown", figures.MaxDrawdown, Show.Percent),
            ("Worst day", LevelSeries.Returns(figures.Levels.Levels).Min(), Show.Change),
            ("Excess return", comparison?.ExcessReturn, Show.Change),
            ("Tracking error", comparison?.TrackingError, Show.Percent),
            ("Beta", comparison?.Beta, Show.Level),
            ($"Turnover{annualised}", figures.Turnover, Show.Percent),
            ("Members", figures.Members, Show.Whole),
            ("Effective count", figures.EffectiveCount, Show.Whole),
            ("Top ten", figures.TopTen, Show.Percent),
            ("Largest weight", figures.LargestWeight, Show.Percent),
        ];
        var known = all.Where(figure => figure.Value is not null);
        return Tag("dl", "figures", known.Select(figure => Figure(figure.Term, figure.Value, figure.Show)));
    }

    private IHtmlContent Drawn(Chart chart) => ChartMarkup.Of(chart, readsOut);

    private TagBuilder? RollingRisks(TrialFigures figures)
    {
        var rolling = new RollingRisk(figures);
        (string Figure, string Unit, NamedLevels?[] Series)[] risks =
        [
            ("Volatility", "%", [rolling.Volatility(), rolling.BenchmarkVolatility()]),
            ("Sharpe ratio", "", [rolling.Sharpe()]),
            ("Tracking error", "%", [rolling.TrackingError()]),
            ("Beta", "", [rolling.Beta()]),
        ];
        var charts = risks
            .Where(risk => risk.Series[0] is not null)
            .Select(risk =>
                SheetCharts.Rolling(
                    $"{risk.Figure} over {RollingRisk.Days} trading " + "days",
                    risk.Unit,
                    [.. risk.Series.OfType<NamedLevels>()]
                )
            )
            .ToList();
        return charts.Count > 0 ? SideBySide(charts.Select(chart => Card(chart.Title, Drawn(chart)))) : null;
    }

    /// <summary>The heights are stacked, so they are not read out.</summary>
    private TagBuilder Sectors() =>
        Card("Sector weights at month ends", ChartMarkup.Of(SheetCharts.Sectors(trial.Holdings), readsOut: false));

    private TagBuilder Reviews()
    {
        var table = Report.Of(
            "Turnover by review",
            trial.Reviews,
            ("date", Show.Text, review => review.Date),
            ("members", Show.Whole, review => review.Members),
            ("added", Show.Whole, review => review.Added),
            ("removed", Show.Whole, review => review.Removed),
            ("turnover", Show.Percent, review => review.Turnover)
        );
        var labels = trial.Reviews.Select(review => review.Date.ToString("MMM uuuu", formatProvider: null));
        var turnover = new ChartLine(
            "One-way turnover",
            SheetCharts.Tone(0),
            [.. trial.Reviews.Select(review => review.Turnover * 100)]
        );
        var chart = ChartMarkup.Columns(table.Title, [.. labels], [turnover]);
        return Card(table.Title, chart, Folded(Words.Count(trial.Reviews.Length, "review"), Table(table)));
    }

    private TagBuilder Doubts()
    {
        var largest = trial
            .Doubts.OrderByDescending(doubt => doubt.ImpactBp)
            .Take(MostListed)
            .OrderBy(doubt => doubt.Date);
        var table = BacktestReports.Doubts(backtest with { Trials = [trial with { Doubts = [.. largest] }] });
        string count =
            trial.Doubts.Length > MostListed
                ? $"The largest {MostListed} of {trial.Doubts.Length:N0} doubts"
                : Words.Count(trial.Doubts.Length, "doubt");
        var notices = trial.Notices.TakeLast(MostListed).Select(notice => Text("p", null, notice));
        return Card(
            table.Title,
            trial.Doubts.Length > 0
                ? Folded(count, Table(table)).With(("open", "open"))
                : Note("The checks of publication doubt no day."),
            trial.Notices.Length > 0 ? Folded(Words.Count(trial.Notices.Length, "notice"), notices) : null
        );
    }

    private TagBuilder Reproduction()
    {
        var request = backtest.Request;
        var other = backtest.Benchmark is { IsVariant: true } benchmark
            ? Array.Find(backtest.Trials, variant => variant.Name == benchmark.Name)
            : null;
        string files = other is null ? "variant.yaml" : "variant.yaml benchmark.yaml";
        (string Option, string? Value)[] options =
        [
            ("--known-at", $"{backtest.Position}"),
            ("--through", trial.Stop is null ? trial.Days.LastOrDefault()?.Date.Iso() : request.Through?.Iso()),
            ("--benchmark", other is null ? request.Benchmark : "benchmark"),
            ("--return", request.Return == ReturnKind.Total ? null : Words.Name(request.Return)),
            ("--cash-rate", request.CashRate),
        ];
        var given = options
            .Where(option => option.Value is not null)
            .Select(option => $" {option.Option} " + $"{Quoted(option.Value ?? "")}");
        return Card(
            "To reproduce it",
            Text("p", null, $"It read the ledger at position {backtest.Position}. Save what is below, and run:"),
            Text("pre", null, $"indexledger backtest {files}{string.Concat(given)}"),
            Folded("The rulebook, variant.yaml", Text("pre", null, trial.Rulebook)),
            other is null ? null : Folded("The benchmark's rulebook, benchmark.yaml", Text("pre", null, other.Rulebook))
        );
    }
}
