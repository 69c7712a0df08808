using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Market;

namespace IndexLedger.Engine.Actions;

/// <summary>Closes from the days since the index's previous level, on which it was not calculated.</summary>
internal sealed class LateCloses(Morning morning)
{
    /// <summary>
    /// A close from a day on which the index was not calculated, on the terms that this morning's changes leave; null
    /// where there is none.
    /// </summary>
    public decimal? Find(string id)
    {
        var security = morning.Market.Lineage(id, morning.Date);
        int row = RowOnClosedDay(security);
        if (row < 0)
            return null;

        return morning.Pricing.CarryForward(security, row, morning.Date, skip: action =>
            morning.Dividends.Includes(action) || LeavesPriceAlone(action)
        );

        bool LeavesPriceAlone(CorporateAction action) =>
            action is { Type: ActionType.SpinOff, Other: { } child }
            && morning.Basket.Find(child)?.AwaitsFirstPrice == true;
    }

    /// <summary>One that is about to leave takes a close that it had while the index was not calculated.</summary>
    /// <param name="changesAreMade">Whether the holding has been through today's capital changes.</param>
    public Holding Reprice(Holding holding, bool changesAreMade)
    {
        var repriced = AtLatestClose(holding, changesAreMade);
        decimal gain = repriced.Value() - holding.Value();
        if (gain != 0)
            morning.Record(ChangeKinds.LateClose, holding.Id, Describe(repriced), [repriced], gain: gain);
        return repriced;
    }

    /// <summary>For a child that left at its old price, to come back as a member, and is then refused.</summary>
    public void SettleWith(string id)
    {
        bool isSettled = morning.Changes.Exists(change =>
            change.Security == id && change.Kind == ChangeKinds.LateClose
        );
        if (isSettled || morning.AtPreviousClose.Find(id) is not { Pending: Pending.Leaves } child)
            return;

        var repriced = AtLatestClose(child, changesAreMade: false);
        decimal gain = repriced.Value() - child.Value();
        if (gain != 0)
            morning.Record(ChangeKinds.LateClose, id, Describe(repriced), gain: gain, flow: -gain);
    }

    private static string Describe(Holding repriced) =>
        $"{repriced.Id} last closed at {Words.Number(repriced.Price - repriced.DividendDue)}, on a day without a level";

    private Holding AtLatestClose(Holding holding, bool changesAreMade)
    {
        var security = morning.Market[holding.Id];
        int row = RowOnClosedDay(security);
        if (row < 0 || holding.Price == 0 || !morning.AtPreviousClose.Contains(holding.Id))
            return holding;

        // A close after an action of the same closed day is on neither the old terms nor the new.
        var closeDate = security.Prices.DateAt(row);
        if (morning.ActionsOf(holding.Id).Any(action => action.Date <= closeDate && !action.EndsSecurity()))
            return holding;

        decimal close = (changesAreMade ? Find(holding.Id) : null) ?? security.Prices.CloseAt(row).ToDecimal();
        return holding with { Price = close + holding.DividendDue };
    }

    /// <summary>Of its last close, if that came after the index's previous one and before today; or -1.</summary>
    private int RowOnClosedDay(Security security)
    {
        int row = security.Prices.LastPriceThrough(morning.Date.DayNumber() - 1);
        return row >= 0 && security.Prices.DateAt(row) > morning.Previous ? row : -1;
    }
}
