using IndexLedger.Benchmarks;
using IndexLedger.Benchmarks.Mistakes;

const int WrongUsage = 2;

if (args is [SelectOneService.Command, var database])
    return await SelectOneService.RunAsync(database);

// It counts and does not time, so it needs no database and has tables of its own.
if (args is [MistakesJob.Name])
{
    MistakesJob.Run();
    return 0;
}

Dictionary<string, Func<Bench, Task>> jobs = new()
{
    ["optimiser"] = OptimiserJob.RunAsync,
    ["real"] = RealDataJob.RunAsync,
    ["middle"] = bench => ScaleJob.RunAsync(bench, ScaleJob.Middle),
    ["small"] = bench => ScaleJob.RunAsync(bench, ScaleJob.Small),
    ["history"] = HistoryJob.RunAsync,
    ["http"] = ConstituentsJob.RunAsync,
    ["ticks"] = TicksJob.RunAsync,
    ["live"] = LiveJob.RunAsync,
    ["largest"] = bench => ScaleJob.RunAsync(bench, ScaleJob.Largest),
};
if (args.Except(jobs.Keys).Any())
{
    Console.Error.WriteLine($"Name any of these jobs, or none for all: {string.Join(", ", jobs.Keys)}.");
    Console.Error.WriteLine($"Or name {MistakesJob.Name} alone.");
    return WrongUsage;
}

await using var bench = await Bench.StartAsync();
ResultTable.PrintHeader(await bench.DescribeMachineAsync());
foreach (var (name, runAsync) in jobs)
{
    if (args.Length == 0 || args.Contains(name))
        await runAsync(bench);
}

return 0;
