using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Market;
using IndexLedger.Engine.Rulebooks;
using IndexLedger.Engine.Selection;

namespace IndexLedger.Engine.Actions;

/// <summary>The rules that watch constituents every day: on their attributes, and on days without a close.</summary>
internal sealed class StandingRules(Morning morning)
{
    /// <param name="changedIds">Those whose attributes or share count changed since the previous close.</param>
    public void FollowAttributes(List<string> changedIds)
    {
        foreach (string id in changedIds)
        {
            if (morning.Basket.Find(id) is not { } holding)
                continue;
            var security = morning.Market[id];
            if (WhyNoLongerEligible(security) is { } reason)
                morning.Remove(holding, ChangeKinds.Removal, $"{id} is no longer eligible ({reason})");
            else if (morning.Pricing.CurrencyOf(security, morning.Date) != holding.Currency)
                ChangeCurrency(holding);
        }
    }

    /// <param name="waitingIds">Those that join as members, if they are, once their passing stay ends.</param>
    public void RemoveWhatIsDue(List<string> waitingIds)
    {
        var suspension = SuspensionThatRemoves();
        foreach (var holding in morning.Basket.Holdings)
        {
            if (WhyDue(holding, suspension) is not { } reason)
                continue;

            // One that comes straight back leaves at the price at which it will join.
            string idToday = morning.Market.CurrentId(holding.Id, morning.Date);
            bool comesBack =
                waitingIds.Contains(holding.Id)
                && morning.Market[idToday].Ending(morning.Date) is null
                && morning.Index.IsMember(idToday, morning.Date);
            if (comesBack)
                morning.Drop(holding, ChangeKinds.Removal, $"{holding.Id} {reason}");
            else
                morning.Remove(holding, ChangeKinds.Removal, $"{holding.Id} {reason}");
        }
    }

    private string? WhyNoLongerEligible(Security security)
    {
        var screens = morning
            .Rules.UniverseScreens.Concat(morning.Rules.Selection)
            .Select(named => named.Step)
            .OfType<Require>();
        var reasons = screens.Select(screen => screen.WhyNoLonger(security, morning.Previous, morning.Date));
        return reasons.FirstOrDefault(reason => reason is not null);
    }

    private void ChangeCurrency(Holding holding)
    {
        string currency = morning.Pricing.CurrencyOf(morning.Market[holding.Id], morning.Date);
        decimal fx = morning.Pricing.Fx(currency, morning.Previous);
        decimal price = Precision.Price(holding.Price * holding.Fx / fx);
        var converted = holding with
        {
            Currency = currency,
            Fx = fx,
            Price = price,
            DividendDue = Precision.Price(holding.DividendDue * holding.Fx / fx),
        };
        morning.Record(ChangeKinds.CurrencyChange, holding.Id, $"{holding.Id} now trades in {currency}", [converted]);
    }

    /// <summary>The days that a constituent must have been without a close to leave today; null if none does.</summary>
    private Suspension? SuspensionThatRemoves()
    {
        var treatment = morning.Rules.Treatment;
        if (treatment.NoClose.On(morning.Date) != OnNoClose.Drop)
            return null;

        // Once the days without a close are complete, notice is given; a trade during the notice does not undo it.
        var calendar = morning.Index.Calendar;
        var lastDay = calendar.Add(morning.Previous, -treatment.NoCloseNoticeDays);
        var dayBefore = calendar.Add(lastDay, -treatment.NoCloseDays);
        return new Suspension(dayBefore, lastDay);
    }

    private string? WhyDue(Holding holding, Suspension? suspension)
    {
        if (holding.Pending is Pending.Leaves or Pending.LeavesOrWrittenOff)
        {
            var dayBefore = morning.Index.Calendar.Add(morning.Previous, -1);
            bool hasTraded = morning.Market[holding.Id].TradedIn(dayBefore, morning.Previous);
            return hasTraded ? "has had the close that its removal waited for" : null;
        }
        if (suspension is null || holding.Price <= 0)
            return null;
        var security = morning.Market.Lineage(holding.Id, morning.Previous);
        if (security.TradedIn(suspension.After, suspension.Through))
            return null;

        bool wasSpunOffSince = morning
            .Market.SpinOffsCreating(holding.Id, morning.Date)
            .Any(spinOff => spinOff.Date > suspension.After);
        bool isNewlyListed =
            !security.TradedIn(suspension.After.PlusMonths(-1), suspension.After)
            && security.TradedIn(suspension.Through, morning.Previous);
        return wasSpunOffSince || isNewlyListed
            ? null
            : $"had no close for {morning.Rules.Treatment.NoCloseDays} trading days";
    }

    private sealed record Suspension(LocalDate After, LocalDate Through);
}
