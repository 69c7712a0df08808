using System.CommandLine;
using IndexLedger.Engine;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Publishing;

namespace IndexLedger.Cli;

internal static class CalculateCommand
{
    private const int MaxNoticesShown = 3;
    private const int MaxDoubtsShown = 100;

    public static IEnumerable<Command> Build() =>
        [
            Build("publish", "Publish every day not yet published, and hold one that is doubtful.", holdsDoubts: true),
            Build(
                "calculate",
                "Publish every day not yet published, and only warn of doubts. For history.",
                holdsDoubts: false
            ),
        ];

    /// <summary>Shows where each index has got to, and why any stopped.</summary>
    /// <param name="ids">Null for every index.</param>
    /// <param name="isBrief">True counts the doubts and notices, and does not list them.</param>
    public static async Task CalculateAsync(
        Invocation run,
        IReadOnlyList<string>? ids,
        LocalDate? through,
        bool holdsDoubts = false,
        bool isBrief = false
    )
    {
        var session = await run.GetSessionAsync();
        session.WillLoadMarket = true;
        var calculated = await run.SendWithProgressAsync<Calculated>("Calculating", actor => new CalculateIndices(
            actor,
            ids,
            through
        )
        {
            HoldsDoubts = holdsDoubts,
        });

        run.Show(Tabulate(calculated.Indices));
        if (isBrief)
            CountRemarks(run, calculated.Indices);
        else
            ListRemarks(run, calculated.Indices);

        foreach (var index in calculated.Indices.Where(index => index.Stop is not null))
        {
            run.Notify($"{index.Id} stopped. {index.Stop}");
            run.ExitCode = ExitCode.Refused;
        }
    }

    private static Command Build(string name, string description, bool holdsDoubts)
    {
        var ids = new Argument<string[]>("ID") { Description = "The indices.", Arity = ArgumentArity.ZeroOrMore };
        var all = Options.Flag("--all", "Every index.");
        var through = Options.Date("--through", "The last day to publish. [default: as far as prices reach]");
        var command = new Command(name, description) { ids, all, through };
        return command.WithAction(run =>
        {
            string[] named = run.Get(ids) ?? [];
            bool namesAny = named.Length > 0;
            bool wantsAll = run.Get(all);
            if (namesAny == wantsAll)
                throw new UsageException($"Name the indices to {name}, or give --all.");
            return CalculateAsync(run, wantsAll ? null : named, run.Get(through), holdsDoubts);
        });
    }

    private static void ListRemarks(Invocation run, IReadOnlyList<IndexCalculated> indices)
    {
        foreach (var index in indices)
        {
            ShowNotices(run, index);
            ShowDoubts(run, index);
        }
    }

    private static void CountRemarks(Invocation run, IReadOnlyList<IndexCalculated> indices)
    {
        int doubts = indices.Sum(index => index.Doubts.Count);
        int notices = indices.Sum(index => index.Notices.Count);
        if (doubts + notices == 0)
            return;
        run.Notify(
            $"They were published with {Words.Count(doubts, "doubt")} and {Words.Count(notices, "notice")}, "
                + "which 'indexledger doubts ID' and 'indexledger notices ID' list."
        );
    }

    private static void ShowDoubts(Invocation run, IndexCalculated index)
    {
        foreach (var doubt in index.Doubts.TakeLast(MaxDoubtsShown))
            run.Notify($"Warning: {index.Id} is published on {doubt.Date:R} with a doubt. {doubt.Describe()}");

        int earlier = index.Doubts.Count - MaxDoubtsShown;
        if (earlier > 0)
            run.Notify($"'indexledger doubts {index.Id}' shows {earlier:N0} earlier doubts.");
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
