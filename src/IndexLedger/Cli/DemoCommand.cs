using System.CommandLine;
using IndexLedger.Database;
using IndexLedger.Engine;
using IndexLedger.Engine.Simulation;
using IndexLedger.Files.Reports;
using IndexLedger.Hosting;
using IndexLedger.Ledger.Audit;
using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Queries;

namespace IndexLedger.Cli;

/// <summary>Takes a simulated market through the same import and calculation as a user's files.</summary>
internal sealed class DemoCommand
{
    private const string Description = "Build a simulated market and its indices, in a ledger of its own.";

    /// <summary>Tells a demo's data folder from a real one.</summary>
    private const string MarkerFile = "SIMULATED.txt";

    private const int ConstituentsShown = 5;

    private readonly Option<bool> noServe = Options.Flag(
        "--no-serve",
        "Build the ledger and show the results, without serving the console."
    );
    private readonly Option<string> write = Options.Text(
        "--write",
        "DIR",
        "Only write the simulated market as CSV files, which serve as templates for your own."
    );
    private readonly Option<bool> play = Options.Flag(
        "--play",
        $"Play a simulated trading day at {DemoDay.Speed} times its speed, with live levels."
    );
    private readonly Option<string> urls = ServeCommand.CreateUrlsOption();

    public Command Build()
    {
        var command = new Command("demo", Description) { noServe, write, play, urls };
        return command.WithAction(RunAsync);
    }

    private async Task RunAsync(Invocation run)
    {
        if (run.Get(play) && (run.Get(noServe) || run.Get(write) is not null))
            throw new UsageException("--play needs the service, so it goes with neither --no-serve nor --write.");
        if (run.Get(write) is { } target)
        {
            WriteMarket(run, target);
            return;
        }

        string folder = ChooseDataFolder(run);
        var session = await run.OpenOtherLedgerAsync(new LedgerPlace(Database: null, folder));
        const string Marker = "This ledger holds a simulated market, made by 'indexledger demo'.\n";
        await File.WriteAllTextAsync(Path.Combine(folder, MarkerFile), Marker, run.Cancellation);

        var ledger = new DemoLedger(run, session);
        await ledger.FillAsync();
        if (run.ShowsTables)
            await ShowResultsAsync(run);
        SuggestCommands(run, folder);
        if (!run.Get(noServe))
            await ServeAsync(run, ledger, folder);
    }

    private static void WriteMarket(Invocation run, string folder)
    {
        if (Directory.Exists(folder) && Directory.EnumerateFileSystemEntries(folder).Any())
        {
            throw new RefusalException(
                $"The folder {folder} is not empty. Name a new one, so that none of your files is overwritten."
            );
        }

        var market = DemoMarket.Generate();
        FactFiles.Write(market, folder);
        DemoProvider.Write(market, folder);
        run.Notify(
            $"Wrote a simulated market, with the universe '{SimulationPlan.Universe}', to {folder}. "
                + $"Next: indexledger import {QuoteForShell(folder)}"
        );
    }

    private static string ChooseDataFolder(Invocation run)
    {
        // Simulated facts could never be taken out of a real ledger again.
        if (run.HasDatabaseOption)
            throw new UsageException("The demo keeps a ledger of its own, and takes no --database.");

        string dataFolder = run.LocateLedger().DataFolder ?? EmbeddedPostgres.DefaultDataFolder;
        bool isDemoAlready = File.Exists(Path.Combine(dataFolder, MarkerFile));
        return isDemoAlready ? dataFolder : Path.Combine(dataFolder, "demo");
    }

    private static async Task ShowResultsAsync(Invocation run)
    {
        var basket = await run.AskAsync(new ConstituentsQuery(DemoLedger.FeaturedIndex, DemoMarket.LastClose));
        var largest = basket with
        {
            Title = $"{basket.Title} (the five largest; simulated)",
            Rows = [.. basket.Rows.Take(ConstituentsShown)],
            Notes = [],
        };
        run.Terminal.Output.WriteLine();
        run.Show(largest);
        run.Terminal.Output.WriteLine();
        await run.ShowAsync(new CasesQuery());
    }

    private static void SuggestCommands(Invocation run, string folder)
    {
        const string FromClone = "from a clone, 'indexledger' is 'dotnet run --project src/IndexLedger --'";
        run.Notify(
            $"""

            Every company and price here is simulated. To look around ({FromClone}):
              export INDEXLEDGER_DATA={QuoteForShell(folder)}
              indexledger levels {DemoLedger.FeaturedIndex} --from 2025-12-01
              indexledger review {DemoLedger.FeaturedIndex} --on 2025-09-19 --all
              indexledger explain top-50 --on 2025-12-12 --security SIM00079
              indexledger case show 1
              indexledger audit log --kind decision
              indexledger verify
              indexledger demo --write my-market      # these inputs as files, to copy for your own data
            """
        );
    }

    private async Task ServeAsync(Invocation run, DemoLedger ledger, string folder)
    {
        var day = run.Get(play) ? await DemoDay.PrepareAsync(run, await run.GetSessionAsync()) : null;
        var signingKey = new SigningKey(Path.Combine(folder, Invocation.SigningKeyFile));
        var options = new ServiceOptions(signingKey)
        {
            IsDemo = true,
            MarketClock = day,
            Urls = run.Get(urls) ?? ServiceOptions.DefaultUrls,
        };
        var hosting = Task.CompletedTask;
        await ServeCommand.ServeAsync(run, options, address =>
            hosting = Task.Run(() => HostAsync(run, ledger, day, address))
        );
        await hosting;
    }

    /// <summary>
    /// Keys are replaced only now, so that a demo which finds its port taken leaves another's working.
    /// </summary>
    private static async Task HostAsync(Invocation run, DemoLedger ledger, DemoDay? day, string address)
    {
        foreach (var key in await ledger.IssueKeysAsync())
        {
            string label = $"Sign in as {Words.Name(key.Role)}:";
            run.Notify($"  {label, -22}{address}/sign-in?key={key.Key}");
        }
        if (day is null)
            return;
        run.Notify($"  {"The simulated day:", -22}{address}/indices/{DemoLedger.FeaturedIndex}/live");
        await day.PlayAsync(run);
    }

    private static string QuoteForShell(string path)
    {
        bool isPlain = path.All(letter => char.IsAsciiLetterOrDigit(letter) || "/._-".Contains(letter));
        if (isPlain)
            return path;

        string escaped = path.Replace("'", @"'\''");
        return $"'{escaped}'";
    }
}
