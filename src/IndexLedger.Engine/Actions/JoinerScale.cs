using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Weighting;

namespace IndexLedger.Engine.Actions;

/// <summary>
/// A security that joins between reviews brings one share, or all that float. A review that sets weights puts the
/// basket on a scale of its own, and the joiner's shares must be put on that scale too.
/// </summary>
internal static class JoinerScale
{
    private const int FactorDigits = 9;

    /// <summary>Index shares for each share that a joiner brings: what the holdings that no limit bound have.</summary>
    public static decimal Of(Morning morning)
    {
        var samples = Samples(morning);
        var unbound = samples.FindAll(sample => !sample.Holding.IsBound);
        if (unbound.Count == 0)
            return Overall(samples);

        bool holdsGivenShares =
            morning.Rules.Weighting[0].Step is GivenShares && unbound.Exists(sample => sample.Factor == 1);
        if (holdsGivenShares)
            return 1;

        // A basket from before additions were followed, or from engine version 1, marks no holding as bound.
        bool boundsAreUnmarked = unbound.Count == samples.Count;
        return (boundsAreUnmarked ? LargestSharedFactor(samples) : null) ?? Overall(unbound);
    }

    private static List<Sample> Samples(Morning morning)
    {
        List<Sample> samples = [];
        foreach (
            var holding in morning.Basket.Holdings.Where(holding =>
                holding.Pending == Pending.None && holding.Value() > 0
            )
        )
        {
            if (morning.SharesOfJoiner(holding.Id, morning.Previous) is > 0 and decimal ownShares)
                samples.Add(new Sample(holding, ownShares));
        }
        return samples;
    }

    private static decimal Overall(List<Sample> samples)
    {
        decimal indexValue = samples.Sum(sample => sample.Holding.Value());
        decimal ownValue = samples.Sum(sample => (sample.Holding with { Shares = sample.OwnShares }).Value());
        return ownValue > 0 ? indexValue / ownValue : 1;
    }

    /// <summary>Holdings under no cap share one factor, and a cap only lowers it.</summary>
    private static decimal? LargestSharedFactor(List<Sample> samples)
    {
        var alike = samples.GroupBy(sample => Precision.Significant(sample.Factor, FactorDigits));
        var largest = alike.Where(group => group.Count() > 1).MaxBy(group => group.Key);
        return largest is null ? null : Overall([.. largest]);
    }

    private sealed record Sample(Holding Holding, decimal OwnShares)
    {
        public decimal Factor => Holding.Shares / OwnShares;
    }
}
