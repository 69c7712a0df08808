using IndexLedger.Engine;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Publishing;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Users;

namespace IndexLedger.Ledger.Calculating;

public static class CalculateIndicesHandler
{
    public static async Task<Calculated> Handle(
        CalculateIndices command,
        LedgerStore ledger,
        IWorkProgress progress,
        CancellationToken cancellation
    )
    {
        command.Actor.MustBe(Role.Operator, "calculate");
        await ledger.WriteAsync<int>(
            command.Actor,
            async view =>
                new(
                    0,
                    await view.LastAsync(StreamRange.Under(Streams.Indices)) is null
                        ? []
                        : await CalendarAdoption.MissingAsync(view)
                ),
            cancellation
        );
        var view = await ledger.ViewAsync(KnownAt.Now, cancellation);
        List<IndexRecord> indices = command.Ids is null ? await IndexRecord.AllAsync(view) : [];
        foreach (string id in command.Ids?.Distinct() ?? [])
            indices.Add(await IndexRecord.GetAsync(view, id));
        if (indices.Count == 0)
            throw new NotFoundException("There is no index to calculate. Make one with 'indexledger index create'.");

        var through = command.Through
            ?? await Markets.LastPricedAsync(view)
            ?? throw new RefusalException("The ledger holds no prices. Import some first.");
        using var markets = new Markets();
        var calculation = new Calculation(
            ledger,
            markets,
            command.Actor,
            through,
            untilPricesEnd: command.Through is null,
            progress,
            cancellation
        );
        return new(await calculation.RunAsync(indices));
    }
}
