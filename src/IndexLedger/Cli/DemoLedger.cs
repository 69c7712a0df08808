using IndexLedger.Engine;
using IndexLedger.Engine.Simulation;
using IndexLedger.Files.Input;
using IndexLedger.Files.Reports;
using IndexLedger.Files.Rulebooks;
using IndexLedger.Hosting;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Users;

namespace IndexLedger.Cli;

/// <summary>Fills the demo's ledger. What an earlier run has done is not done again.</summary>
internal sealed class DemoLedger(Invocation run, LedgerSession session)
{
    public const string FeaturedIndex = "momentum";

    private const decimal BaseValue = 1000;

    private static readonly LocalDate BaseDate = new(2023, 3, 17);
    private static readonly LocalDate LaunchDate = new(2024, 1, 2);

    private static readonly DemoIndex[] Indices =
    [
        new(FeaturedIndex, Rulebook: "sp-500-momentum", Name: "Simulated Momentum"),
        new("top-50", Rulebook: "msci-usa-selection-momentum-top-50", Name: "Simulated Momentum Top 50"),
        new("target", Rulebook: "morningstar-us-target-momentum", Name: "Simulated Target Momentum"),
        new("fool", Rulebook: "fool-momentum", Name: "Simulated Factor Momentum"),
        new("large-core", Rulebook: "mg-large-core", Name: "Simulated Large Core"),
        new("equal", Rulebook: "equal-weight", Name: "Simulated Equal Weight"),
    ];

    public static IEnumerable<string> IndexIds => Indices.Select(index => index.Id);

    public async Task FillAsync()
    {
        var atStart = await run.ReadAsync();
        var existing = await IndexRecord.AllAsync(atStart.View);
        if (existing.Count == 0)
            await ImportMarketAsync();

        var missing = Indices.ExceptBy(existing.Select(index => index.Id), index => index.Id);
        foreach (var index in missing)
            await CreateIndexAsync(index);
        await CalculateCommand.CalculateAsync(run, [.. IndexIds], through: null, isBrief: true);

        var calculated = await run.ReadAsync();
        var cases = await calculated.CasesAsync();
        if (cases.Count == 0)
            await DemoCorrections.CorrectAsync(session);
    }

    /// <summary>A key is seen only when it is made, so each run makes new ones.</summary>
    public async Task<List<IssuedKey>> IssueKeysAsync() =>
        [await ReplaceKeyAsync(DemoCorrections.Operator), await ReplaceKeyAsync(DemoCorrections.Member)];

    private async Task ImportMarketAsync()
    {
        run.Notify(
            $"Simulating {DemoMarket.Companies} companies from {DemoMarket.FirstClose:R} to {DemoMarket.LastClose:R}."
        );
        var folder = Directory.CreateTempSubdirectory("simulated-market-");
        try
        {
            FactFiles.Write(DemoCorrections.AddWrongCloses(DemoMarket.Generate()), folder.FullName);
            var files = InputFile.Find([folder.FullName]);
            var withoutFolder = files.ConvertAll(file => file with { Name = Path.GetFileName(file.Name) });
            var (imported, _) = await ImportCommand.ImportAsync(run, withoutFolder);

            string facts = Words.Count(imported.Added, "simulated fact");
            run.Notify($"Imported {facts} from {Words.Count(imported.Files.Count, "file")}.\n");
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private async Task CreateIndexAsync(DemoIndex index)
    {
        var rulebook = RulebookFile.Shipped(index.Rulebook).With(SimulationPlan.Universe, BaseDate, BaseValue);
        var command = new CreateIndex(session.Actor, index.Id, Source: index.Rulebook, rulebook)
        {
            Name = index.Name,
            LaunchDate = LaunchDate,
        };
        await session.SendAsync<Recorded<IndexReady>>(command);
    }

    private async Task<IssuedKey> ReplaceKeyAsync(Actor user)
    {
        var reading = await run.ReadAsync();
        var users = await UserDirectory.ReadAsync(reading.View);
        if (users.Active(user.Name) is not null)
        {
            var revocation = new RevokeUser(session.Actor, user.Name, "The demo was started again.");
            await session.SendAsync<Recorded<string>>(revocation);
        }

        var issued = await session.SendAsync<Recorded<IssuedKey>>(new AddUser(session.Actor, user.Name, user.Role));
        return issued.Result;
    }

    private sealed record DemoIndex(string Id, string Rulebook, string Name);
}
