using IndexLedger.Benchmarks;

if (args is [SelectOneService.Command, var database])
    return await SelectOneService.RunAsync(database);

Dictionary<string, Func<Bench, Task>> jobs = new()
{
    ["optimiser"] = OptimiserJob.RunAsync,
    ["real"] = RealDataJob.RunAsync,
    ["middle"] = bench => ScaleJob.RunAsync(bench, ScaleJob.Middle),
    ["small"] = bench => ScaleJob.RunAsync(bench, new(500, 8)),
    ["history"] = HistoryJob.RunAsync,
    ["http"] = ConstituentsJob.RunAsync,
    ["ticks"] = TicksJob.RunAsync,
    ["largest"] = bench => ScaleJob.RunAsync(bench, new(10_000, 30)),
};
if (args.Except(jobs.Keys).Any())
{
    Console.Error.WriteLine($"Name any of these jobs, or none for all: {string.Join(", ", jobs.Keys)}.");
    return 2;
}

await using var bench = await Bench.StartAsync();
foreach (var job in jobs.Where(job => args.Length == 0 || args.Contains(job.Key)))
    await job.Value(bench);
return 0;
