using IndexLedger.Engine.Facts;
using IndexLedger.Hosting;
using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Users;

namespace IndexLedger.Cli;

/// <summary>
/// The demo's story: two closes come in wrong. One is corrected and restated; the other is corrected, and its cases
/// wait for a vote.
/// </summary>
internal static class DemoCorrections
{
    private const string Security = "SIM00239";

    public static readonly Actor Operator = new("demo-operator", Role.Operator);
    public static readonly Actor Member = new("demo-committee", Role.Committee);

    private static readonly (LocalDate Date, decimal Error, string Reason)[] Errors =
    [
        (new(2025, 12, 2), 0.85m, "Simulated: the vendor sent an off-market trade as the close."),
        (new(2025, 12, 5), 1.12m, "Simulated: the exchange cancelled its closing auction print."),
    ];

    /// <summary>The market as the vendor first sent it.</summary>
    public static FactSet Spoil(FactSet market) =>
        market with
        {
            Prices =
            [
                .. market.Prices.Select(batch =>
                    Array.Find(Errors, error => error.Date == batch.Date) is { Error: > 0 } wrong
                        ? PriceBatch.Of(
                            batch.Date,
                            [
                                .. batch
                                    .Facts()
                                    .Select(close =>
                                        close.Id == Security
                                            ? close with
                                            {
                                                Price = Math.Round(close.Price * wrong.Error, 2),
                                            }
                                            : close
                                    ),
                            ]
                        )
                        : batch
                ),
            ],
        };

    public static async Task MakeAsync(LedgerSession session)
    {
        var truth = DemoCommand.Market();
        foreach (var (date, _, reason) in Errors)
        {
            var close = truth.Prices.Single(batch => batch.Date == date).Facts().Single(fact => fact.Id == Security);
            await session.SendAsync<Recorded<ImportResult>>(
                new ImportFacts(Operator, new(FactSet.Of([close]), []), reason),
                durable: true
            );
            await session.AssessAsync();
            if (date == Errors[^1].Date)
                break;
            foreach (
                var record in (await (await session.ReadAsync(KnownAt.Now)).CasesAsync()).Where(record =>
                    record.Status == CaseStatus.Open
                )
            )
            {
                await session.SendAsync<Recorded<VoteCounted>>(
                    new CastVote(Member, record.Number, true, "Simulated: a clear input error."),
                    durable: true
                );
            }
        }
    }
}
