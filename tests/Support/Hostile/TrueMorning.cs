using IndexLedger.Engine.Governance;

namespace IndexLedger.TestSupport.Hostile;

/// <summary>One day's happenings, in the order in which the manual says that actions of one day are meant.</summary>
internal sealed class TrueMorning(TrueMarket market)
{
    private const int LongSuspension = 12;

    private readonly Dictionary<Listing, TrueActions> actions = [];
    private HashSet<Listing> ending = [];
    private HashSet<Listing> spinningOff = [];

    private LocalDate Date => market.Date;

    public void Run(IEnumerable<Happening> happenings, bool indexIsOpen, Renaming? renaming)
    {
        var listed = market.Listings.FindAll(listing => !listing.HasEnded);
        Listing At(int place) => listed[place % listed.Count];

        // A vendor tells two of one kind on one day apart only by an id, which few give.
        var steps = happenings
            .Select(happening => new Step(happening, At(happening.Stock), At(happening.Other)))
            .Where(step => indexIsOpen || CanBeAbroad(step))
            .DistinctBy(step => (step.Listing, step.Happening.Kind))
            .ToList();
        ending = [.. steps.Where(step => Ends(step.Happening)).Select(step => step.Listing)];
        spinningOff =
        [
            .. steps.Where(step => step.Happening.Kind == HappeningKind.SpinOff).Select(step => step.Listing),
        ];

        // The dividend of one that ends today still goes to its holders.
        bool IsEarly(Step step) =>
            step.Happening.Kind < HappeningKind.Successor
            || (step.Happening.Kind == HappeningKind.Dividend && ending.Contains(step.Listing));
        var stages = steps.OrderBy(step => step.Happening.Kind).ToLookup(IsEarly);

        foreach (var step in stages[true])
            Apply(step);
        if (renaming is not null)
            Rename(At(renaming.Stock), renaming);
        foreach (var step in stages[false])
            Apply(step);
        foreach (var ofListing in actions.Values)
        {
            ofListing.ReportCount();
            if (!indexIsOpen)
                ofListing.Listing.StillThrough = LocalDate.Max(Date, ofListing.Listing.StillThrough);
        }
    }

    private static bool CanBeAbroad(Step step) =>
        step.Listing.Currency != "USD"
        && step.Happening.Kind
            is HappeningKind.Split
                or HappeningKind.StockDividend
                or HappeningKind.SpecialDividend
                or HappeningKind.Rights
                or HappeningKind.Dividend;

    private static bool Ends(Happening happening) =>
        happening.Kind is >= HappeningKind.Successor and <= HappeningKind.Bankruptcy;

    private TrueActions ActionsOf(Listing listing)
    {
        actions.TryAdd(listing, new TrueActions(market, listing));
        return actions[listing];
    }

    private void Rename(Listing listing, Renaming renaming)
    {
        if (!ending.Contains(listing))
            new TrueEndings(market, ActionsOf(listing)).Rename(renaming.IsDescribed);
    }

    private void Apply(Step step)
    {
        var (happening, listing, other) = step;
        if (listing.HasEnded)
            return;

        if (happening.Kind < HappeningKind.Split)
            ApplyStanding(happening, listing);
        else if (!Ends(happening))
            ActionsOf(listing).Apply(happening, CanBeHandedOut(other) ? other : null);
        else
            new TrueEndings(market, ActionsOf(listing)).Apply(happening, Acquirer());

        TrueActions? Acquirer() => ending.Contains(other) ? null : ActionsOf(other);
    }

    /// <summary>
    /// Not one with a spin-off or an ending of its own today: the files could not say which came first.
    /// </summary>
    private bool CanBeHandedOut(Listing listing) =>
        listing is { LateMove: 0, HasTraded: true }
        && !ending.Contains(listing)
        && !spinningOff.Contains(listing)
        && listing.GoneEx.TrueForAll(past => past.Child is null);

    private void ApplyStanding(Happening happening, Listing listing)
    {
        if (listing.IsAnchor)
            return;

        switch (happening.Kind)
        {
            case HappeningKind.Suspension:
                Suspend(listing, happening.Size == 9 ? LongSuspension : (happening.Size + 1) / 2);
                listing.RepeatsClose = happening.Has(Twists.RepeatsClose);
                break;
            case HappeningKind.Holiday when listing.Currency != "USD":
                market
                    .Listings.FindAll(other => !other.IsAnchor && IsOnSameExchange(other, listing))
                    .ForEach(other => Suspend(other, weekdays: 1));
                break;
            case HappeningKind.Leaves:
                market.Vendor.Leave(listing, Date);
                break;
            case HappeningKind.Joins when listing.MemberSince is null && listing.LeftUniverseOn != Date:
                market.Vendor.Join(listing, Date);
                break;
            case HappeningKind.ForcedOut or HappeningKind.ForcedIn:
                market.Vendor.Rulings.Add(new Forcing(Date, listing.Id, In: happening.Kind == HappeningKind.ForcedIn));
                break;
        }
    }

    private static bool IsOnSameExchange(Listing one, Listing other) => one.Currency[..2] == other.Currency[..2];

    private void Suspend(Listing listing, int weekdays)
    {
        // A spin-off of no stated value is known only by the closes that follow it.
        if (listing.StillThrough < Date)
            listing.ResumesOn = LocalDate.Max(listing.ResumesOn, TrueMarket.Weekday(Date, weekdays));
    }

    private sealed record Step(Happening Happening, Listing Listing, Listing Other);
}
