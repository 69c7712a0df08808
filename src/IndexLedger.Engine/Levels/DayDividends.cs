using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Market;

namespace IndexLedger.Engine.Levels;

/// <summary>The dividends that one close reinvests, in index points.</summary>
internal sealed record DayDividends(DividendPaid[] Paid, IReadOnlyList<NoticeGiven> Notices)
{
    /// <param name="basket">Priced at the day's close.</param>
    public static DayDividends Of(
        IEnumerable<CorporateAction> actions,
        Pricing pricing,
        Basket basket,
        decimal divisor,
        LocalDate date
    )
    {
        List<DividendPaid> paid = [];
        SortedSet<string> untaxedCountries = new(StringComparer.Ordinal);
        foreach (var action in actions)
        {
            if (basket.Find(action.Id) is not { } holding)
                continue;
            string? country = pricing.Market[action.Id].Attribute("country", date);
            decimal? withholdingRate = country is null ? null : pricing.Withholding(country, date);
            if (withholdingRate is null)
                untaxedCountries.Add(country ?? "securities with no country");

            decimal fx = action.Currency is { } currency ? pricing.Fx(currency, date) : holding.Fx;
            decimal amount = Precision.Price((action.Amount ?? 0) * fx);
            decimal grossPoints = holding.Shares * amount / divisor;
            decimal netPoints = grossPoints * (1 - (withholdingRate ?? 0));
            var points = new GrossAndNet(Precision.Level(grossPoints), Precision.Level(netPoints));
            paid.Add(new DividendPaid(action.Id, amount, points));
        }
        return new DayDividends([.. paid], [.. untaxedCountries.Select(country => UntaxedNotice(country, date))]);
    }

    private static NoticeGiven UntaxedNotice(string country, LocalDate date) =>
        new(
            date,
            NoticeKind.MissingInput,
            $"No withholding rate for {country}: net return takes those dividends untaxed."
        );
}
