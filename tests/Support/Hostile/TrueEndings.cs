using IndexLedger.Engine.Facts;

namespace IndexLedger.TestSupport.Hostile;

/// <summary>What the actions that end an id truly give its holders.</summary>
internal sealed class TrueEndings(TrueMarket market, TrueActions actions)
{
    private readonly Listing listing = actions.Listing;

    private LocalDate Date => market.Date;

    /// <param name="acquirer">Null where the security drawn for it ends today too.</param>
    public void Apply(Happening happening, TrueActions? acquirer)
    {
        // An id ends once. A late close leaves open which shares an ending on a busy day is for.
        bool canEnd = !listing.IsAnchor && !(actions.IsBusy && listing.LateMove != 0);
        if (actions.HasNewId || (!canEnd && happening.Kind != HappeningKind.Successor))
            return;

        if (happening.Kind == HappeningKind.Successor)
            Succeed(happening, ratio: 0.25m * happening.Size);
        else if (happening.Kind == HappeningKind.Merger)
            Merge(happening, happening.Has(Twists.PaysShares) ? acquirer : null);
        else
            Delist(happening);
    }

    public void Rename(bool isDescribed)
    {
        var twists = isDescribed ? Twists.None : Twists.Undescribed;
        Succeed(new Happening(Day: 0, Stock: 0, HappeningKind.Successor, Size: 1, Twists: twists), ratio: 1);
    }

    private void Succeed(Happening happening, decimal ratio)
    {
        // It sorts where the old id did, since ties go to the smaller id.
        string newId = listing.Id + "X";
        bool wasMember = listing.MemberSince is not null;
        actions.State(happening, ActionType.Successor, ratio: ratio, other: newId);
        actions.Entitle(cash: 0, (newId, ratio));
        actions.GoOnUnderNewId();
        market.Vendor.Leave(listing, Date);

        listing.Id = newId;
        listing.Price /= ratio;
        listing.Dilute(ratio);
        listing.LastClose = 0;
        if (wasMember)
            market.Vendor.Join(listing, Date);
        if (!happening.Has(Twists.Undescribed))
            market.Vendor.Describe(listing);
        actions.HasNewCount |= happening.Has(Twists.NewCount) || ratio != 1;
    }

    /// <summary>The deal is worth the target's price, so nobody gains by it.</summary>
    private void Merge(Happening happening, TrueActions? acquirer)
    {
        if (acquirer is not { Listing: { LateMove: 0, HasTraded: true } buyer } || listing.LateMove != 0)
        {
            actions.State(happening, ActionType.Merger, amount: listing.Price);
            actions.Entitle(listing.Price);
            End(happening);
            return;
        }

        decimal cash = happening.Has(Twists.PaysCash) ? listing.Price * happening.Size * 0.1m : 0;
        decimal buyerPrice = buyer.Price * market.Rate(buyer.Currency) / market.Rate(listing.Currency);
        decimal ratio = (listing.Price - cash) / buyerPrice;
        actions.State(happening, ActionType.Merger, amount: cash > 0 ? cash : null, ratio: ratio, other: buyer.Id);
        actions.Entitle(cash, (buyer.Id, ratio));

        buyer.Shares += listing.Shares * ratio;
        acquirer.HasNewCount = true;
        End(happening);
    }

    private void Delist(Happening happening)
    {
        bool isBankrupt = happening.Kind == HappeningKind.Bankruptcy;
        var type = isBankrupt ? ActionType.Bankruptcy : ActionType.Delisting;
        bool tradesOn = isBankrupt && happening.Has(Twists.NoStatedPrice) && listing.ResumesOn <= Date;
        if (tradesOn)
        {
            actions.State(happening, type);
            listing.HasEnded = true;
            return;
        }

        // With another change on the same day, whose shares take the loss would depend on the treatment.
        bool losesValue = !actions.IsBusy && listing is { GoneEx.Count: 0, LateMove: 0 } && listing.StillThrough < Date;
        bool statesPrice = isBankrupt || !happening.Has(Twists.NoStatedPrice);
        decimal exitPrice = statesPrice && losesValue ? listing.Price * (happening.Size - 1) * 0.1m : listing.Price;
        actions.State(happening, type, price: statesPrice ? exitPrice : null);
        market.Entitlements.Add(
            new Entitlement(listing.Id, exitPrice, listing.Currency) { StatedLoss = listing.Price - exitPrice }
        );
        End(happening);
    }

    private void End(Happening happening)
    {
        listing.HasEnded = true;
        listing.ResumesOn = LocalDate.MaxIsoValue;
        if (happening.Has(Twists.ChangesUniverse))
            market.Vendor.Leave(listing, Date);
    }
}
