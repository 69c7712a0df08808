using IndexLedger.Engine.Facts;
using IndexLedger.Files.Reports;
using IndexLedger.Files.Rulebooks;
using IndexLedger.Hosting;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Storage;

namespace IndexLedger.Benchmarks;

/// <summary>A ledger in a database of its own. What is timed goes through the published program.</summary>
internal sealed class BenchLedger(Bench bench, LedgerSession session) : IAsyncDisposable
{
    public LedgerSession Session => session;

    public static async Task<BenchLedger> NewAsync(Bench bench) =>
        new(bench, await LedgerSession.OpenAsync(new(await bench.NewDatabaseAsync(), null), _ => { }, default));

    public Task<Ended> RunAsync(params IEnumerable<string> arguments) =>
        Processes.RunAsync(bench.Program, [.. arguments, "--database", session.ConnectionString]);

    public async Task<Ended> ImportAsync(FactSet facts, params string[] options)
    {
        string folder = bench.NewFolder();
        FactFiles.Write(facts, folder);
        var ended = await RunAsync(["import", folder, .. options]);
        Directory.Delete(folder, recursive: true);
        return ended;
    }

    public Task CreateAsync(string id, RulebookFile rulebook) =>
        session.SendAsync<Recorded<IndexReady>>(new CreateIndex(session.Actor, id, id, rulebook));

    public async Task<Listener> ServeAsync() =>
        await Listener.StartAsync(
            (await RunAsync("user", "add", "benchmark", "--role", "operator")).Output.Trim(),
            bench.Program,
            "serve",
            "--urls",
            "http://127.0.0.1:0",
            "--rate-limit",
            "1000000",
            "--database",
            session.ConnectionString
        );

    public async ValueTask DisposeAsync()
    {
        await session.DisposeAsync();
        await bench.DropAsync(session.ConnectionString);
    }
}
