using System.CommandLine;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Publishing;

namespace IndexLedger.Cli;

internal static class CalculateCommand
{
    private const int MaxNoticesShown = 3;

    public static Command Build()
    {
        var ids = new Argument<string[]>("ID") { Description = "The indices.", Arity = ArgumentArity.ZeroOrMore };
        var all = Options.Flag("--all", "Every index.");
        var through = Options.Date("--through", "The last day to publish. [default: as far as prices reach]");
        var command = new Command("calculate", "Publish every day not yet published.") { ids, all, through };
        return command.WithAction(run =>
        {
            string[] named = run.Get(ids) ?? [];
            bool namesAny = named.Length > 0;
            bool wantsAll = run.Get(all);
            if (namesAny == wantsAll)
                throw new UsageException("Name the indices to calculate, or give --all.");
            return CalculateAsync(run, wantsAll ? null : named, run.Get(through));
        });
    }

    /// <param name="ids">Null for every index.</param>
    public static async Task CalculateAsync(Invocation run, IReadOnlyList<string>? ids, LocalDate? through)
    {
        var calculated = await run.SendWithProgressAsync<Calculated>("Calculating", actor => new CalculateIndices(
            actor,
            ids,
            through
        ));
        run.Show(Tabulate(calculated.Indices));
        foreach (var index in calculated.Indices)
            ShowNotices(run, index);

        foreach (var index in calculated.Indices.Where(index => index.Stop is not null))
        {
            run.Notify($"{index.Id} stopped. {index.Stop}");
            run.ExitCode = ExitCode.Refused;
        }
    }

    private static Report Tabulate(IReadOnlyList<IndexCalculated> indices)
    {
        bool anyBackTested = indices.Any(index => index.BackTested);
        bool anyStopped = indices.Any(index => index.Stop is not null);
        return Report.Of(
            "Published",
            indices,
            ("index", Show.Text, index => index.Id),
            ("new_days", Show.Whole, index => index.Days),
            ("through", Show.Text, index => index.Through),
            ("price_return", Show.Level, index => index.Levels?.PriceReturn),
            ("total_return", Show.Level, index => index.Levels?.TotalReturn),
            ("net_return", Show.Level, index => index.Levels?.NetReturn),
            ("back_tested", anyBackTested ? Show.Text : Show.Hidden, index => index.BackTested),
            ("stopped", anyStopped ? Show.Text : Show.Hidden, index => index.Stop is not null)
        );
    }

    private static void ShowNotices(Invocation run, IndexCalculated index)
    {
        var notices = index.Notices.Select(notice => notice.Text).Distinct().ToList();
        foreach (string notice in notices.TakeLast(MaxNoticesShown))
            run.Notify($"Notice for {index.Id}: {notice}");

        int earlier = notices.Count - MaxNoticesShown;
        if (earlier > 0)
            run.Notify($"'indexledger notices {index.Id}' shows {earlier} earlier notices.");
    }
}
