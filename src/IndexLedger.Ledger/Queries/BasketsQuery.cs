using IndexLedger.Engine;
using IndexLedger.Engine.Facts;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Facts;

namespace IndexLedger.Ledger.Queries;

/// <summary>The supplied baskets; or, for a name and a day, the lines of the one that holds after that close.</summary>
internal sealed record BasketsQuery(string? Name = null, LocalDate? On = null) : IQuery
{
    public async Task<Report> AnswerAsync(Reading reading)
    {
        reading.Actor.MustBeStaff("read supplied baskets");
        var market = await Markets.LoadCachedAsync(reading.View, Markets.StreamsOf(FactKind.Baskets));
        string[] names = [.. market.Baskets.Keys.Order(StringComparer.Ordinal)];
        if (Name is not null && !names.Contains(Name))
        {
            string known = names.Length > 0 ? $" The ledger has: {Words.Some(names)}." : "";
            throw new NotFoundException($"There is no supplied basket '{Name}'.{known}");
        }

        if (On is not { } date)
            return List(names.Where(name => Name is null || name == Name).SelectMany(name => market.Baskets[name].All));

        var series = market.Baskets[Name ?? throw new RefusalException("Name the basket whose lines you want.")];
        return Lines(
            series.Latest(date, knownOn: date)
                ?? throw new NotFoundException($"The first basket {Name} is of {series.All[0].Date:R}.")
        );
    }

    private static Report List(IEnumerable<SuppliedBasket> baskets) =>
        Report.Of(
            "Supplied baskets",
            baskets,
            ("basket", Show.Text, basket => basket.Name),
            ("date", Show.Text, basket => basket.Date),
            ("announced", Show.Text, basket => basket.Announced),
            ("by", Show.Text, basket => Words.Name(basket.Terms)),
            ("securities", Show.Whole, basket => basket.Lines.Length)
        );

    private static Report Lines(SuppliedBasket basket)
    {
        bool isByWeight = basket.Terms == BasketTerms.Weight;
        return Report.Of(
            $"The basket {basket.Name} of {basket.Date:R}",
            basket.Lines,
            ("date", Show.Hidden, _ => basket.Date),
            ("basket", Show.Hidden, _ => basket.Name),
            ("id", Show.Text, line => line.Id),
            ("weight", Reports.ShownIf(isByWeight, Show.Weight), line => isByWeight ? line.Amount : null),
            ("shares", Reports.ShownIf(!isByWeight, Show.Number), line => isByWeight ? null : line.Amount),
            ("factor", Reports.ShownIf(basket.Lines.Any(line => line.Factor is not null), Show.Number), line =>
                line.Factor
            ),
            ("announced", Show.Hidden, _ => basket.Announced)
        );
    }
}
