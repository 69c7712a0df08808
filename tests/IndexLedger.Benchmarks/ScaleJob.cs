using IndexLedger.Engine.Facts;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Storage;

namespace IndexLedger.Benchmarks;

/// <summary>Import, load, calculation and a cold query at one size.</summary>
internal static class ScaleJob
{
    public static readonly Size Middle = new(5_000, 8);

    public static async Task RunAsync(Bench bench, Size size)
    {
        await using var ledger = await BenchLedger.NewAsync(bench);
        var (files, prices, later) = Write(bench, size);
        await ImportAndLoadAsync(bench, ledger, size, files, prices);
        Directory.Delete(files, recursive: true);

        await World.CreateIndicesAsync(ledger, size);
        await bench.SettleAsync();
        var calculated = await ledger.RunAsync("calculate", "--all");
        Bench.Report("24 indices: peak memory", size, calculated.PeakMemory, new(4e9, IsBytes: true), 1);
        double each = calculated.Time.Value / prices;
        if (size == Middle)
            bench.MiddleSecondsPerPrice = each;
        Bench.Report(
            $"24 indices in {calculated.Time}: time for each price, against the middle size",
            size,
            new(each),
            new(bench.MiddleSecondsPerPrice ?? each),
            size.Years > Middle.Years && bench.MiddleSecondsPerPrice is not null ? 1.3 : null
        );

        await bench.SettleAsync();
        var (levels, bare) = await Figure.CompareAsync(
            11,
            async _ => (await ledger.RunAsync("levels", "sp-500-momentum")).Time,
            async _ => (await Processes.RunAsync(bench.BareProgram, ledger.Session.ConnectionString)).Time
        );
        Bench.Report("`levels`, cold, against a bare Npgsql program", size, levels, bare, 3);
        if (size.Years == HistoryJob.LongYears)
            await HistoryJob.CompareAsync(bench, ledger, size, later);
    }

    /// <summary>The market is too large to keep in memory beside the programs that are timed.</summary>
    private static (string Folder, long Prices, IReadOnlyList<FactSet> Later) Write(Bench bench, Size size)
    {
        var (world, folder) = (World.Of(size), bench.NewFolder());
        FactFiles.Write(world.Known, folder);
        return (folder, world.Known.Prices.Sum(batch => (long)batch.Ids.Length), world.Later);
    }

    private static async Task ImportAndLoadAsync(Bench bench, BenchLedger ledger, Size size, string files, long prices)
    {
        string table = await bench.NewDatabaseAsync();
        await Bench.ScalarAsync(
            table,
            "create table prices (date date, id text, close numeric not null, volume numeric, primary key (date, id))"
        );
        await bench.SettleAsync();
        var copied = await Bench.PsqlAsync(
            table,
            $"\\copy prices from '{Path.Combine(files, "prices.csv")}' csv header"
        );
        await Bench.ScalarAsync(table, "vacuum analyze prices");
        await bench.SettleAsync();
        var imported = await ledger.RunAsync("import", files);
        Bench.Report(
            $"Import of {prices / 1e6:0.0} million closes and all other facts, against `\\copy` of the closes",
            size,
            imported.Time,
            copied.Time,
            size == Middle ? 1 : null
        );
        Bench.Report(
            "Disk, against that table",
            size,
            await DiskAsync(ledger.Session.ConnectionString, "indexledger.mt_events"),
            await DiskAsync(table, "prices"),
            size == Middle ? 0.33 : null
        );

        await bench.SettleAsync();
        var view = (await ledger.Session.ReadAsync(KnownAt.Now)).View;
        var (loaded, copiedOut) = await Figure.CompareAsync(
            3,
            async _ =>
            {
                GC.Collect();
                long count = 0;
                var time = await Figure.TimeAsync(async () =>
                    count = (await Markets.LoadAsync(view, Markets.Of(FactKind.Prices))).Securities.Sum(security =>
                        (long)security.Prices.Count
                    )
                );
                return count == prices
                    ? time
                    : throw new InvalidOperationException($"Loaded {count} of {prices} closes.");
            },
            async _ => (await Bench.PsqlAsync(table, "\\copy prices to '/dev/null'")).Time
        );
        Bench.Report("Load all prices, against `COPY` out", size, loaded, copiedOut, 0.5);
        await bench.DropAsync(table);
    }

    private static async Task<Figure> DiskAsync(string database, string table) =>
        new(
            Convert.ToDouble(await Bench.ScalarAsync(database, $"select pg_total_relation_size('{table}')")),
            IsBytes: true
        );
}
