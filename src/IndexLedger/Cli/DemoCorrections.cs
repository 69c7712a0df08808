using IndexLedger.Engine.Facts;
using IndexLedger.Files.Input;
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
    public static readonly Actor Operator = new("demo-operator", Role.Operator);
    public static readonly Actor Member = new("demo-committee", Role.Committee);

    private const string Security = "SIM00239";

    private static readonly WrongClose Restated = new(
        new LocalDate(2025, 12, 2),
        Factor: 0.85m,
        "Simulated: the vendor sent an off-market trade as the close."
    );

    private static readonly WrongClose LeftOpen = new(
        new LocalDate(2025, 12, 5),
        Factor: 1.12m,
        "Simulated: the exchange cancelled its closing auction print."
    );

    /// <summary>The market as the vendor first sent it.</summary>
    public static FactSet AddWrongCloses(FactSet market)
    {
        var prices = market.Prices.Select(Restated.ApplyTo).Select(LeftOpen.ApplyTo);
        return market with { Prices = [.. prices] };
    }

    public static async Task CorrectAsync(LedgerSession session)
    {
        var trueMarket = DemoMarket.Generate();
        await ImportTrueCloseAsync(session, trueMarket, Restated);
        await ApproveOpenCasesAsync(session);

        // Cases are numbered in the same order on every run only if nothing else is being assessed.
        await session.AssessAsync();
        await ImportTrueCloseAsync(session, trueMarket, LeftOpen);
    }

    private static async Task ImportTrueCloseAsync(LedgerSession session, FactSet trueMarket, WrongClose wrong)
    {
        var closes = trueMarket.Prices.Single(batch => batch.Date == wrong.Date);
        var trueClose = closes.Facts().Single(close => close.Id == Security);
        var input = new InputRead(FactSet.Of([trueClose]), Files: []);
        await session.SendAsync<Recorded<ImportResult>>(new ImportFacts(Operator, input, wrong.Reason), durable: true);
        await session.AssessAsync();
    }

    private static async Task ApproveOpenCasesAsync(LedgerSession session)
    {
        var reading = await session.ReadAsync(KnownAt.Now);
        var cases = await reading.CasesAsync();
        foreach (var record in cases.Where(record => record.Status == CaseStatus.Open))
        {
            var vote = new CastVote(Member, record.Number, Approves: true, "Simulated: a clear input error.");
            await session.SendAsync<Recorded<VoteCounted>>(vote, durable: true);
        }
    }

    /// <param name="Factor">The close as sent, over the true one.</param>
    private sealed record WrongClose(LocalDate Date, decimal Factor, string Reason)
    {
        public PriceBatch ApplyTo(PriceBatch batch)
        {
            if (batch.Date != Date)
                return batch;

            var closes = batch.Facts().ToList();
            int place = closes.FindIndex(close => close.Id == Security);
            decimal wrongPrice = Math.Round(closes[place].Price * Factor, decimals: 2);
            closes[place] = closes[place] with { Price = wrongPrice };
            return PriceBatch.Of(Date, [.. closes]);
        }
    }
}
