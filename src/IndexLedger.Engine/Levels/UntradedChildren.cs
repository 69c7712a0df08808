using IndexLedger.Engine.Actions;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Market;

namespace IndexLedger.Engine.Levels;

/// <summary>
/// Values the spun-off children that joined at 0, so that a parent and its children are counted once and in full,
/// whichever of them trades first.
/// </summary>
internal sealed class UntradedChildren(Morning morning, Marks marks)
{
    private readonly Holding[] holdings = morning.Basket.Holdings;
    private readonly decimal[] prices = marks.Prices.Values;
    private readonly List<NoticeGiven> notices = [];

    public Marked Value()
    {
        foreach (var family in Children().GroupBy(child => morning.Market.CurrentId(child.SpinOff.Id, morning.Date)))
        {
            var children = family.ToList();
            foreach (var child in children.Where(IsUnpriced))
                CarryAtStatedValue(child);
            if (morning.Basket.Contains(family.Key))
                Reconcile(morning.Basket.IndexOf(family.Key), children);
        }
        return new Marked(marks, notices);
    }

    private IEnumerable<Child> Children()
    {
        for (int place = 0; place < holdings.Length; place++)
        {
            if (!holdings[place].AwaitsFirstPrice)
                continue;
            var spinOffs = morning.Market.SpinOffsCreating(holdings[place].Id, morning.Date);
            if (spinOffs.Count > 0)
                yield return new Child(place, spinOffs[^1]);
        }
    }

    private bool IsUnpriced(Child child) => prices[child.Place] == 0;

    private void CarryAtStatedValue(Child child)
    {
        var spinOff = child.SpinOff;
        if (morning.Pricing.FindSpinOffValue(spinOff) is not { } valuePerParentShare)
            return;
        string parentCurrency = morning.Pricing.CurrencyOf(morning.Market[spinOff.Id], spinOff.Date);
        decimal fx = morning.Pricing.Fx(parentCurrency, holdings[child.Place].Currency, morning.Previous);
        decimal price = valuePerParentShare * fx / (spinOff.Ratio ?? 1);
        Carry(child, price, spinOff.Price is null ? "its last close before the ex-date" : "the price of the spin-off");
    }

    private void Reconcile(int parentPlace, List<Child> children)
    {
        var parent = holdings[parentPlace];
        var security = morning.Market.Lineage(parent.Id, morning.Date);
        var exDate = children.Max(child => child.SpinOff.Date);
        if (security.HasPriceFrom(exDate, morning.Previous))
            return;

        decimal valueOfChildren = children.Sum(child => ValueAtClose(child.Place));
        decimal parentShareValue = parent.Shares * FxAtClose(parentPlace);
        if (!security.HasPriceFrom(exDate, morning.Date))
        {
            // The parent's carried price still holds its children.
            prices[parentPlace] = Precision.Price(
                Math.Max(0, prices[parentPlace] - (valueOfChildren / parentShareValue))
            );
            return;
        }

        decimal fall = PriceWithChildren(parent, security, exDate) - prices[parentPlace];
        decimal valueLeft = Math.Max(0, (fall * parentShareValue) - valueOfChildren);
        var unpriced = children.FindAll(IsUnpriced);
        foreach (var child in unpriced)
        {
            decimal childShareValue = holdings[child.Place].Shares * FxAtClose(child.Place);
            Carry(child, valueLeft / unpriced.Count / childShareValue, $"the fall of {parent.Id}");
        }
    }

    /// <summary>
    /// Its latest close before the ex-date, less the dividends since: a part of its fall that no child has.
    /// </summary>
    private decimal PriceWithChildren(Holding parent, Security security, LocalDate exDate)
    {
        int row = security.Prices.LastPriceThrough(morning.Date.DayNumber() - 1);
        if (morning.LateCloses.Find(parent.Id) is { } lateClose && security.Prices.DateAt(row) < exDate)
            return lateClose - morning.Dividends.GoneExAfter(security.Prices.DateAt(row), parent.Id);
        return parent.Price - morning.Dividends.InPriceOf(parent);
    }

    private decimal FxAtClose(int place) => marks.Rates?.GetValueOrDefault(holdings[place].Currency, 1) ?? 1;

    private decimal ValueAtClose(int place) => holdings[place].Shares * prices[place] * FxAtClose(place);

    private void Carry(Child child, decimal price, string source)
    {
        prices[child.Place] = Precision.Price(price);
        string text =
            $"{holdings[child.Place].Id}, spun off from {child.SpinOff.Id}, has no close yet. "
            + $"Until it trades it is carried at {Words.Number(price)}, from {source}.";
        notices.Add(new NoticeGiven(morning.Date, NoticeKind.MissingInput, text));
    }

    private sealed record Child(int Place, CorporateAction SpinOff);
}
