using IndexLedger.Engine.Reviews;

namespace IndexLedger.Engine.Weighting;

internal static class Capping
{
    /// <summary>Weights closer than this are equal.</summary>
    public const double Tolerance = 1e-12;

    /// <summary>
    /// Shares out <paramref name="total"/> in proportion to <paramref name="raw"/>, setting offenders to their cap until none is left.
    /// The caps must add up to the total or more.
    /// </summary>
    public static double[] Share(IReadOnlyList<double> raw, Func<int, double> cap, double total = 1)
    {
        // In this order the offenders come first. The rest is summed from the far end, since it can be almost nothing.
        int[] order = [.. Enumerable.Range(0, raw.Count).OrderBy(at => cap(at) / raw[at])];
        var rest = new double[order.Length + 1];
        for (int place = order.Length - 1; place >= 0; place--)
            rest[place] = rest[place + 1] + raw[order[place]];

        var weights = new double[raw.Count];
        int capped = 0;
        for (; capped < order.Length && order[capped] is var at && total * raw[at] / rest[capped] > cap(at); capped++)
            total -= weights[at] = cap(at);
        foreach (int at in order.Skip(capped))
            weights[at] = total * raw[at] / rest[capped];
        return weights;
    }

    /// <summary>Scales weights to add up to <paramref name="total"/>.</summary>
    public static void Scale(IReadOnlyList<Candidate> candidates, double total)
    {
        double sum = candidates.Sum(candidate => candidate.Weight);
        foreach (var candidate in candidates)
            candidate.Weight = total * candidate.Weight / sum;
    }

    /// <summary>The remaining candidates by a value, such as their issuer.</summary>
    public static List<WeightGroup> Groups(Worksheet sheet, string by, IEnumerable<Candidate>? among = null) =>
        [
            .. (among ?? sheet.Remaining)
                .GroupBy(candidate => by == "id" ? candidate.Id : sheet.GroupOf(candidate, by))
                .Select(group => new WeightGroup(group.Key, [.. group])),
        ];

    /// <summary>Caps groups; within each, weights keep their proportions.</summary>
    /// <returns>The groups that are at their cap.</returns>
    public static List<WeightGroup> CapGroups(
        IReadOnlyList<WeightGroup> groups,
        Func<WeightGroup, double> cap,
        double total = 1
    )
    {
        double[] caps = [.. groups.Select(cap)];
        double[] weights = Share([.. groups.Select(group => group.Weight)], at => caps[at], total);
        for (int at = 0; at < groups.Count; at++)
            Scale(groups[at].Members, weights[at]);
        return [.. groups.Where((_, at) => weights[at] >= caps[at] - Tolerance)];
    }

    /// <summary>Records that <paramref name="limit"/> set the weights of <paramref name="groups"/>.</summary>
    public static void Note(Worksheet sheet, string limit, IReadOnlyList<WeightGroup> groups)
    {
        if (groups.Count == 0)
            return;
        sheet.Constraints.Add($"{limit} bound {Words.Some([.. groups.Select(group => group.Name)])}");
        foreach (var candidate in groups.SelectMany(group => group.Members))
            candidate.Bound = limit;
    }
}

internal sealed record WeightGroup(string Name, Candidate[] Members)
{
    public double Weight => Members.Sum(candidate => candidate.Weight);
}
