using IndexLedger.Engine.Facts;
using IndexLedger.Files.Reports;
using IndexLedger.Files.Rulebooks;
using IndexLedger.Hosting;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Storage;

namespace IndexLedger.Benchmarks;

/// <summary>A ledger in a database of its own. What is timed goes through the published program.</summary>
internal sealed class BenchLedger(Bench bench, LedgerSession session) : IAsyncDisposable
{
    public string Database => session.ConnectionString;

    public static async Task<BenchLedger> NewAsync(Bench bench)
    {
        var place = new LedgerPlace(await bench.NewDatabaseAsync(), DataFolder: null);
        var session = await LedgerSession.OpenAsync(place, _ => { }, CancellationToken.None);
        return new BenchLedger(bench, session);
    }

    public Task<FinishedRun> RunAsync(params IEnumerable<string> arguments) =>
        Processes.RunAsync(bench.Program, [.. arguments, "--database", Database]);

    public async Task<FinishedRun> ImportAsync(FactSet facts, params string[] options)
    {
        string folder = bench.NewFolder();
        FactFiles.Write(facts, folder);
        var run = await RunAsync(["import", folder, .. options]);
        Directory.Delete(folder, recursive: true);
        return run;
    }

    public Task CreateAsync(string id, RulebookFile rulebook) =>
        session.SendAsync<Recorded<IndexReady>>(new CreateIndex(session.Actor, id, id, rulebook));

    /// <summary>
    /// Of an index whose universe has its id, each on the universe of its own. Creating a thousand takes minutes.
    /// </summary>
    public async Task CopyIndexAsync(string original, IEnumerable<string> ids)
    {
        var created = (await IndexRecord.GetAsync(await ViewAsync(), original)).Created;
        var copies = ids.Select(id => new PendingEvent(
            Streams.Index(id),
            created with
            {
                Rulebook = created.Rulebook.Replace(original, id),
            }
        ));
        var decision = new Decision<string>(original, [.. copies]);
        await session.Ledger.WriteAsync(session.Actor, _ => Task.FromResult(decision), CancellationToken.None);
    }

    public async Task<LedgerView> ViewAsync() => (await session.ReadAsync(KnownAt.Now)).View;

    public async Task<Listener> ServeAsync(params string[] options)
    {
        var userAdded = await RunAsync("user", "add", "benchmark", "--role", "operator");
        string key = userAdded.Output.Trim();
        string[] serve = ["serve", "--urls", Listener.AnyLoopbackPort, "--rate-limit", "1000000"];
        return await Listener.StartAsync(key, bench.Program, [.. serve, .. options, "--database", Database]);
    }

    public async ValueTask DisposeAsync()
    {
        await session.DisposeAsync();
        await bench.DropAsync(Database);
    }
}
