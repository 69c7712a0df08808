using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;

namespace IndexLedger.Engine.Actions;

/// <summary>
/// The dividends that a basket is owed: regular ones, and special ones that count as regular. Each is reinvested at the
/// first close that is without it, since a carried price still holds it.
/// </summary>
internal sealed class MorningDividends(Morning morning)
{
    private readonly HashSet<CorporateAction> added = [];

    /// <summary>To be reinvested at this close. Each amount is for one share as now held.</summary>
    public List<CorporateAction> Payable { get; private set; } = [];

    public void Add(CorporateAction dividend)
    {
        added.Add(dividend);
        Payable.Add(dividend);
    }

    public bool Includes(CorporateAction action) => added.Contains(action);

    /// <summary>What one share's price still holds of dividends that have gone ex, in its own currency.</summary>
    public decimal InPriceOf(Holding holding) =>
        holding.DividendDue + Payable.Where(dividend => dividend.Id == holding.Id).Sum(OwnAmount);

    /// <summary>
    /// The part of a holding's price that is left without them. Shares that are newly issued get none.
    /// </summary>
    public decimal ExDividendPart(Holding holding) => holding.Price > 0 ? 1 - (InPriceOf(holding) / holding.Price) : 1;

    /// <summary>Of those to be reinvested at this close, for one share.</summary>
    public decimal GoneExAfter(LocalDate date, string id) =>
        Payable.Where(dividend => dividend.Id == id && dividend.Date > date).Sum(OwnAmount);

    /// <summary>With today's regular dividends too, for a holding that leaves before their turn.</summary>
    public decimal OwedOn(Holding holding) => InPriceOf(holding) + StillToCome(holding.Id).Sum(OwnAmount);

    /// <summary>Where one share has become several, what it was owed is spread over them.</summary>
    public void Dilute(string id, decimal sharesAfter) =>
        Payable = Payable.ConvertAll(dividend =>
            dividend.Id == id ? dividend with { Amount = dividend.Amount / sharesAfter } : dividend
        );

    public void PassOn(Holding predecessor, string successorId, decimal sharesAfter)
    {
        Payable.AddRange(StillToCome(predecessor.Id));
        Dilute(predecessor.Id, sharesAfter);
        Payable = Payable.ConvertAll(dividend =>
            dividend.Id == predecessor.Id
                ? dividend with
                {
                    Id = successorId,
                    Currency = dividend.Currency ?? predecessor.Currency,
                }
                : dividend
        );
    }

    /// <summary>
    /// Once the day's closes are known: pays what was due where there is one, and defers where there is none.
    /// </summary>
    public void Settle()
    {
        var goneEx = Payable.FindAll(dividend => morning.Basket.Contains(dividend.Id));
        Payable = [];
        foreach (var holding in morning.Basket.Holdings)
        {
            if (holding.DividendDue != 0 && HasCloseSince(holding.Id, morning.Previous.PlusDays(1)))
                PayDue(holding);
        }
        foreach (var dividend in goneEx)
        {
            if (HasCloseSince(dividend.Id, dividend.Date))
                Payable.Add(dividend);
            else if (morning.Basket.Find(dividend.Id) is { } holding)
                Defer(holding, dividend);
        }
    }

    /// <summary>In today's currency of the security, which a successor may not have had on the ex-date.</summary>
    private decimal OwnAmount(CorporateAction dividend) =>
        morning.Pricing.InOwnCurrency(dividend with { Date = morning.Date }, dividend.Amount ?? 0);

    private IEnumerable<CorporateAction> StillToCome(string id) =>
        morning.ActionsOf(id).Where(action => action.Type == ActionType.Dividend && !Includes(action));

    private bool HasCloseSince(string id, LocalDate date) => morning.LineageToday(id).HasPriceFrom(date, morning.Date);

    private void PayDue(Holding holding)
    {
        Payable.Add(new CorporateAction(morning.Previous, holding.Id, ActionType.Dividend, holding.DividendDue));
        string description =
            $"{holding.Id} has a close again, so its dividend of {Words.Number(holding.DividendDue)} is reinvested";
        morning.Record(ChangeKinds.DividendDue, holding.Id, description, [holding with { DividendDue = 0 }]);
    }

    private void Defer(Holding holding, CorporateAction dividend)
    {
        decimal amount = OwnAmount(dividend);
        var owed = holding with { DividendDue = Precision.Price(holding.DividendDue + amount) };
        string description = $"{holding.Id} has no close, so its dividend of {Words.Number(amount)} waits for the next";
        morning.Record(ChangeKinds.DividendDue, holding.Id, description, [owed]);
    }
}
