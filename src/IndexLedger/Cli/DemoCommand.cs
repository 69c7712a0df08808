using System.CommandLine;
using IndexLedger.Database;
using IndexLedger.Engine;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Simulation;
using IndexLedger.Files.Reports;
using IndexLedger.Files.Rulebooks;
using IndexLedger.Hosting;
using IndexLedger.Ledger.Audit;
using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Queries;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Users;

namespace IndexLedger.Cli;

/// <summary>Takes a simulated market through the same import and calculation as a user's files.</summary>
internal static class DemoCommand
{
    public const string Featured = "momentum";
    private const string Marker = "SIMULATED.txt";

    private static readonly LocalDate BaseDate = new(2023, 3, 17);
    private static readonly LocalDate LaunchDate = new(2024, 1, 2);
    private static readonly LocalDate TickDay = new(2025, 12, 8);
    private static readonly LocalDate LastClose = new(2025, 12, 12);
    private static readonly LocalDate LastReview = new(2025, 9, 19);
    private static readonly SimulationPlan Plan = SimulationPlan.UnitedStates(
        seed: 20,
        companies: 400,
        new(2021, 1, 4),
        LastClose.PlusDays(14)
    );

    private static readonly (string Id, string Rulebook)[] Indices =
    [
        (Featured, "sp-500-momentum"),
        ("top-50", "msci-usa-selection-momentum-top-50"),
        ("target", "morningstar-us-target-momentum"),
        ("fool", "fool-momentum"),
        ("large-core", "mg-large-core"),
        ("equal", "equal-weight"),
    ];

    public static Command Build()
    {
        var noServe = Options.Flag("--no-serve", "Build the ledger and show the results, without serving the console.");
        var write = Options.Text(
            "--write",
            "DIR",
            "Only write the simulated market as CSV files, which serve as templates for your own."
        );
        return new Command("demo", "Build a simulated market and its indices, in a ledger of its own.")
        {
            noServe,
            write,
            ServeCommand.Urls,
        }.Does(async run =>
        {
            if (run.Value(write) is { } folder)
                WriteFiles(folder);
            else
                await RunAsync(run, serves: !run.Value(noServe));
        });
    }

    /// <summary>
    /// Everything through the last close, and the dividends and splits announced for the two weeks after.
    /// </summary>
    public static FactSet Market()
    {
        var (prices, others) = SimulatedMarket.Generate(Plan);
        return new(
            [.. prices.Where(batch => batch.Date <= LastClose)],
            [
                .. others.Where(fact =>
                    fact.Date <= LastClose || fact is CorporateAction { Type: ActionType.Dividend or ActionType.Split }
                ),
                .. Ticks(prices.Single(batch => batch.Date == TickDay)),
            ]
        );
    }

    /// <summary>Each security trades once an hour, on its way from just below its close.</summary>
    private static IEnumerable<Fact> Ticks(PriceBatch closes)
    {
        var open = TickDay.At(new(9, 30)).InZoneStrictly(DateTimeZoneProviders.Tzdb["America/New_York"]).ToInstant();
        return Enumerable
            .Range(0, 7)
            .SelectMany(hour =>
                closes
                    .Facts()
                    .Select(
                        (close, at) =>
                            new Tick(
                                open + Duration.FromSeconds((3600 * hour) + at),
                                close.Id,
                                Math.Round(close.Price * (1 - ((6 - hour) * (at % 5) * 0.0005m)), 2)
                            )
                    )
            );
    }

    private static void WriteFiles(string folder)
    {
        if (Directory.Exists(folder) && Directory.EnumerateFileSystemEntries(folder).Any())
        {
            throw new RefusalException(
                $"The folder {folder} is not empty. Name a new one, so that none of your files is overwritten."
            );
        }

        FactFiles.Write(Market(), folder);
        Terminal.Say(
            $"Wrote a simulated market, with the universe '{SimulationPlan.Universe}', to {folder}. Next: indexledger import {Quoted(folder)}"
        );
    }

    private static async Task RunAsync(Invocation run, bool serves)
    {
        // Simulated facts could never be taken out of a real ledger again.
        if (run.Value(GlobalOptions.Database) is not null)
            throw new UsageException("The demo keeps a ledger of its own, and takes no --database.");
        string data = run.Place.DataFolder ?? EmbeddedPostgres.DefaultDataFolder;
        string folder = File.Exists(Path.Combine(data, Marker)) ? data : Path.Combine(data, "demo");
        var session = await run.SessionAsync(new(null, folder));
        await File.WriteAllTextAsync(
            Path.Combine(folder, Marker),
            "This ledger holds a simulated market, made by 'indexledger demo'.\n",
            run.Cancellation
        );

        var known = (await IndexRecord.AllAsync((await run.ReadAsync()).View)).Select(index => index.Id).ToList();
        if (known.Count == 0)
            await ImportMarketAsync(run);
        foreach (var (id, rulebook) in Indices.Where(index => !known.Contains(index.Id)))
        {
            var file = RulebookFile
                .Shipped(rulebook)
                .With(SimulationPlan.Universe, BaseDate, 1000)
                .With(("launch_date", LaunchDate.Iso()));
            await session.SendAsync<Recorded<IndexReady>>(new CreateIndex(session.Actor, id, rulebook, file));
        }
        await IndexCommands.CalculateAsync(run, [.. Indices.Select(index => index.Id)], null);
        if ((await (await run.ReadAsync()).CasesAsync()).Count == 0)
            await DemoCorrections.MakeAsync(session);

        if (run.Format == Format.Table)
        {
            var basket = await (await run.ReadAsync()).AskAsync(new ConstituentsQuery(Featured, LastClose));
            Console.WriteLine();
            run.Show(
                basket with
                {
                    Title = $"{basket.Title} (the five largest; simulated)",
                    Rows = [.. basket.Rows.Take(5)],
                    Notes = [],
                }
            );
            Console.WriteLine();
            await run.ShowAsync(new CasesQuery());
        }
        Terminal.Say(
            $"""

            Every company and price here is simulated. To look around (from a clone, 'indexledger' is 'dotnet run --project src/IndexLedger --'):
              export INDEXLEDGER_DATA={Quoted(folder)}
              indexledger levels {Featured} --from 2025-12-01
              indexledger review {Featured} --on {LastReview:R} --all
              indexledger explain top-50 --on 2025-12-12 --security SIM00079
              indexledger case show 1
              indexledger audit log --kind decision
              indexledger verify
              indexledger demo --write my-market      # these inputs as files, to copy for your own data
            """
        );
        if (serves)
            await ServeAsync(run, session, new(Path.Combine(folder, "signing-key.pem")));
    }

    private static async Task ServeAsync(Invocation run, LedgerSession session, SigningKey signingKey)
    {
        List<IssuedKey> keys = [];
        foreach (var user in new[] { DemoCorrections.Operator, DemoCorrections.Member })
        {
            // A key is seen only when it is made, so each run makes new ones.
            if ((await UserDirectory.ReadAsync((await run.ReadAsync()).View)).Active(user.Name) is not null)
            {
                await session.SendAsync<Recorded<string>>(
                    new RevokeUser(session.Actor, user.Name, "The demo was started again.")
                );
            }

            keys.Add(
                (await session.SendAsync<Recorded<IssuedKey>>(new AddUser(session.Actor, user.Name, user.Role))).Result
            );
        }
        await ServeCommand.ServeAsync(run, new(signingKey) { IsDemo = true }, app =>
            keys.ForEach(key =>
                Terminal.Say($"  {$"Sign in as {Words.Name(key.Role)}:", -22}{app.Urls.First()}/sign-in?key={key.Key}")
            )
        );
    }

    private static async Task ImportMarketAsync(Invocation run)
    {
        Terminal.Say($"Simulating {Plan.Venues[0].Companies} companies from {Plan.From:R} to {LastClose:R}.");
        var files = Directory.CreateTempSubdirectory("simulated-market-");
        try
        {
            FactFiles.Write(DemoCorrections.Spoil(Market()), files.FullName);
            var imported = (await FactCommands.ImportAsync(run, [files.FullName], name: Path.GetFileName)).Result;
            Terminal.Say(
                $"Imported {Words.Count(imported.Added, "simulated fact")} from {Words.Count(imported.Files.Count, "file")}.\n"
            );
        }
        finally
        {
            files.Delete(recursive: true);
        }
    }

    private static string Quoted(string path) =>
        path.All(letter => char.IsAsciiLetterOrDigit(letter) || "/._-".Contains(letter))
            ? path
            : $"'{path.Replace("'", "'\\''")}'";
}
