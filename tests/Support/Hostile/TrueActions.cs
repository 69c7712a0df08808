using IndexLedger.Engine.Facts;

namespace IndexLedger.TestSupport.Hostile;

/// <summary>
/// What one day's corporate actions truly do to a security that outlives them, and how its vendor states them.
/// </summary>
internal sealed class TrueActions(TrueMarket market, Listing listing)
{
    private static readonly decimal[] SplitRatios = [2, 0.5m, 3, 1.5m, 0.2m, 4, 5, 0.25m, 10];

    private decimal sharesPerOld = 1;
    private Twists countTwists;

    public Listing Listing => listing;

    /// <summary>Whether any action has concerned it since the index's previous close.</summary>
    public bool IsBusy => market.Entitlements.Exists(entitlement => entitlement.Id == listing.Id);

    public bool HasNewCount { get; set; }

    public bool HasNewId { get; private set; }

    private LocalDate Date => market.Date;

    /// <param name="other">A listed company whose shares a spin-off may hand out.</param>
    public void Apply(Happening happening, Listing? other)
    {
        switch (happening.Kind)
        {
            case HappeningKind.Split:
                Split(happening);
                break;
            case HappeningKind.StockDividend:
                StockDividend(happening);
                break;
            case HappeningKind.SpecialDividend:
                PayCash(
                    happening,
                    ActionType.SpecialDividend,
                    shareOfPrice: happening.Size < 4 ? 0.02m : happening.Size * 0.04m
                );
                break;
            case HappeningKind.Dividend:
                PayCash(happening, ActionType.Dividend, shareOfPrice: happening.Size * 0.01m);
                break;
            case HappeningKind.SpinOff:
                SpinOff(happening, other);
                break;
            case HappeningKind.Rights:
                Rights(happening);
                break;
            case HappeningKind.ShareChange:
                listing.Shares *= 0.55m + (happening.Size * 0.1m);
                listing.FreeFloat = 1 - (happening.Other * 0.05m);
                HasNewCount = true;
                break;
        }
    }

    /// <summary>After a capital change, a vendor gives the new count, repeats the old one, or gives none.</summary>
    public void ReportCount()
    {
        if (listing.HasEnded)
            return;

        if (HasNewCount || countTwists.HasFlag(Twists.NewCount))
            market.Vendor.ReportCount(listing, Date);
        else if (countTwists.HasFlag(Twists.StaleCount))
            market.Vendor.ReportCount(listing, Date, isStale: true);
    }

    /// <summary>An action with its terms for one share as now held, restated as the happening's twists say.</summary>
    public void State(
        Happening happening,
        ActionType type,
        decimal? amount = null,
        decimal? ratio = null,
        decimal? price = null,
        string? other = null
    )
    {
        bool isPerOld = happening.Has(Twists.PerOldShare) && type != ActionType.Split;
        decimal shares = isPerOld ? sharesPerOld : 1;
        bool priceIsOfAnother = type is ActionType.SpinOff or ActionType.Rights;
        bool isInDollars = happening.Has(Twists.InDollars) && !market.RatesMove && (amount ?? price) is not null;
        decimal fx = isInDollars ? market.Rate(listing.Currency) : 1;

        var action = new CorporateAction(Date, listing.Id, type)
        {
            Amount = Rounded(amount * shares * fx),
            Ratio = Rounded(ratio * shares),
            Price = Rounded(price * (priceIsOfAnother ? 1 : shares) * fx),
            Other = other,
            Currency = isInDollars ? "USD" : null,
            Per = isPerOld ? TermsPer.Old : null,
        };
        market.Vendor.Add(action);
    }

    public void Entitle(decimal cash, params (string Id, decimal Shares)[] shares) =>
        market.Entitlements.Add(new Entitlement(listing.Id, cash, listing.Currency, shares));

    /// <summary>Terms stated later today are for the shares of a new id.</summary>
    public void GoOnUnderNewId()
    {
        HasNewId = true;
        sharesPerOld = 1;
    }

    private static decimal? Rounded(decimal? value) => value is { } exact ? Vendor.Rounded(exact) : null;

    private void Split(Happening happening)
    {
        decimal ratio = SplitRatios[happening.Size - 1];
        State(happening, ActionType.Split, ratio: ratio);
        Multiply(happening, ratio, paid: 0);
    }

    private void StockDividend(Happening happening)
    {
        decimal newShares = happening.Size * 0.07m;
        State(happening, ActionType.StockDividend, ratio: newShares);
        Multiply(happening, 1 + newShares, paid: 0);
    }

    private void Rights(Happening happening)
    {
        // With no close to weigh them against, no file tells whether rights are taken up.
        if (!listing.HasTraded)
            return;

        bool isInTheMoney = happening.Size < 8;
        if (!isInTheMoney && listing.LastTrade < TrueMarket.Weekday(Date, -1))
            return;

        decimal subscriptionPrice = listing.Price * (isInTheMoney ? 0.1m * happening.Size : 1.5m);
        decimal newShares = 0.13m * (1 + happening.Other);
        State(happening, ActionType.Rights, ratio: newShares, price: subscriptionPrice);
        if (isInTheMoney)
            Multiply(happening, 1 + newShares, paid: newShares * subscriptionPrice);
    }

    private void Multiply(Happening happening, decimal sharesAfter, decimal paid)
    {
        Entitle(-paid, (listing.Id, sharesAfter));
        listing.Price = (listing.Price + paid) / sharesAfter;
        listing.Dilute(sharesAfter);
        sharesPerOld *= sharesAfter;
        countTwists = happening.Twists;
    }

    private void PayCash(Happening happening, ActionType type, decimal shareOfPrice)
    {
        decimal amount = listing.Price * shareOfPrice;
        State(happening, type, amount);
        Entitle(amount, (listing.Id, 1));
        listing.Price -= amount;
        listing.GoneEx.Add(new GoneEx(Date, happening.Kind, amount));
    }

    private void SpinOff(Happening happening, Listing? other)
    {
        decimal value = listing.Price * happening.Size * 0.06m;
        var listedChild = happening.Other >= 8 ? other : null;
        var child = listedChild ?? NewChild(happening, value);
        decimal childPrice = child.Price * market.Rate(child.Currency) / market.Rate(listing.Currency);
        decimal ratio = value / childPrice;

        bool statesPrice =
            !happening.Has(Twists.NoStatedPrice) || (listedChild is not null && happening.Has(Twists.WhenIssued));
        State(happening, ActionType.SpinOff, ratio: ratio, price: statesPrice ? childPrice : null, other: child.Id);
        Entitle(cash: 0, (listing.Id, 1), (child.Id, ratio));
        listing.Price -= value;
        listing.GoneEx.Add(new GoneEx(Date, happening.Kind, value, child));
    }

    private Listing NewChild(Happening happening, decimal value)
    {
        decimal ratio = 0.25m * (1 + (happening.Other % 8));
        var child = new Listing(market.Listings.Count, $"{(char)('A' + market.Listings.Count)}", listing.Currency)
        {
            Price = value / ratio,
            Shares = listing.Shares * ratio,
            FreeFloat = listing.FreeFloat,

            ResumesOn = TrueMarket.Weekday(Date, happening.Has(Twists.TradesLate) ? 1 + (happening.Size % 3) : 0),
        };
        market.Listings.Add(child);
        market.Vendor.Describe(child);
        market.Vendor.ReportCount(child, Date);
        if (happening.Has(Twists.ChangesUniverse))
            market.Vendor.Join(child, Date);

        if (happening.Has(Twists.WhenIssued))
        {
            child.LastTrade = SmallMarket.NewYork.Add(Date, -1);
            market.Vendor.Add(new Close(child.LastTrade, child.Id, Vendor.Rounded(child.Price), Volume: 1000));
        }
        else if (happening.Has(Twists.NoStatedPrice))
        {
            // Nobody can tell a move of the one from a move of the other until both have traded.
            var bothHaveTraded = SmallMarket.NewYork.OnOrAfter(LocalDate.Max(child.ResumesOn, listing.ResumesOn));
            listing.StillThrough = LocalDate.Max(bothHaveTraded, listing.StillThrough);
            child.StillThrough = LocalDate.Max(listing.StillThrough, child.StillThrough);
        }
        return child;
    }
}
