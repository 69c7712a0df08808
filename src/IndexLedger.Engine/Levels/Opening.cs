using IndexLedger.Engine.Actions;
using IndexLedger.Engine.Determinations;

namespace IndexLedger.Engine.Levels;

/// <summary>Keeps the level through a morning's changes.</summary>
internal static class Opening
{
    /// <summary>The morning's changes, then a divisor change for each that moved value in or out.</summary>
    public static List<Determination> Determinations(Morning morning, IndexState state)
    {
        List<Determination> determinations = [.. morning.Notices, .. morning.Changes];
        if (morning.Changes.Count == 0)
            return determinations;

        // A security that leaves at other than its last close counts at that price: the level takes the difference.
        decimal gains = morning.Changes.Sum(change => change.Gain);
        decimal valueBefore = state.Basket.Value() + gains;
        if (valueBefore <= 0 || morning.Basket.Value() <= 0)
        {
            throw new RefusalException(
                $"Nothing of value is left in the index at the open of {morning.Date:R}. "
                    + "Check that day's actions and the universe, or cease the index."
            );
        }

        // Inflows first, so that the value never passes through zero.
        var flows = morning.Changes.Where(change => change.Flow != 0).OrderBy(change => change.Flow < 0);
        decimal valueAfter = valueBefore;
        decimal divisor = state.Divisor;
        foreach (var change in flows)
        {
            valueAfter += change.Flow;
            decimal newDivisor = IndexFormulas.DivisorAfter(state.Divisor, valueBefore, valueAfter);
            determinations.Add(
                new DivisorChanged(morning.Date, divisor, newDivisor, change.Description, change.Security)
            );
            divisor = newDivisor;
        }
        return determinations;
    }
}
