using IndexLedger.Engine.Facts;

namespace IndexLedger.Engine.Market;

/// <summary>
/// Rights add to a share count only if they were in the money, and a close of long ago may be what tells. This finds
/// those closes, so that a count does not depend on how much history happens to be loaded.
/// </summary>
public static class RightsHistory
{
    /// <summary>How long before its ex-date the close may be that rights are weighed against.</summary>
    internal const int CloseDays = 31;

    // A market is loaded from three months before the first day that is calculated.
    private const int MonthsNotCalculated = 2;

    /// <summary>The months before <paramref name="from"/> whose closes and exchange rates a market needs too.</summary>
    /// <param name="market">It need only have actions and share counts.</param>
    public static SortedSet<YearMonth> MonthsBefore(LocalDate from, MarketData market)
    {
        SortedSet<YearMonth> months = [];
        var inUse = market.Securities.Where(security =>
            security.Ending(from) is null or { Type: ActionType.Successor }
        );
        foreach (var security in inUse)
        {
            foreach (var rights in security.ActionList.Where(action => action.Type == ActionType.Rights))
            {
                var firstDay = rights.Date.PlusDays(-CloseDays);
                if (firstDay >= from || !MayScaleACount(rights, security, market, from.PlusMonths(MonthsNotCalculated)))
                    continue;

                var days = Dates.Between(firstDay.PlusDays(-1), LocalDate.Min(rights.Date, from).PlusDays(-1));
                months.UnionWith(days.Select(day => day.ToYearMonth()));
            }
        }
        return months;
    }

    /// <summary>Whether the count from before the rights may still be the basis on a date, or on a later one.</summary>
    private static bool MayScaleACount(CorporateAction rights, Security security, MarketData market, LocalDate date)
    {
        var counts = security.ShareCounts;
        if (counts.On(rights.Date.PlusDays(-1)) is not { } before)
            return market.ActionsCreating(security.Id, ActionType.Successor, rights.Date).Count > 0;

        var latest = counts.On(date) ?? before;
        bool isRepeated = counts.Values.Any(count => count.Date >= latest.Date && count.Shares == before.Shares);
        bool outlastsAnotherChange = security.ActionList.Exists(other =>
            other.Date > rights.Date
            && other.ChangesCapital()
            && counts.On(other.Date.PlusDays(-1))?.Shares == before.Shares
        );
        return isRepeated || outlastsAnotherChange;
    }
}
