using IndexLedger.Engine.Steps;

namespace IndexLedger.Engine.Weighting;

/// <summary>The arithmetic that the capping steps share.</summary>
internal static class Capping
{
    /// <summary>Weights closer than this are equal.</summary>
    public const double Tolerance = 1e-12;

    /// <summary>Scales weights to add up to <paramref name="total"/>.</summary>
    public static void Scale(IReadOnlyList<Candidate> candidates, double total)
    {
        double sum = candidates.Sum(candidate => candidate.Weight);
        foreach (var candidate in candidates)
            candidate.Weight = total * candidate.Weight / sum;
    }

    /// <summary>The remaining candidates by a value, such as their issuer.</summary>
    public static List<WeightGroup> Groups(Worksheet sheet, string by)
    {
        var groups = sheet.Remaining.GroupBy(candidate => by == "id" ? candidate.Id : sheet.GroupOf(candidate, by));
        return [.. groups.Select(group => new WeightGroup(group.Key, [.. group]))];
    }

    /// <summary>Caps groups; within each, weights keep their proportions.</summary>
    /// <returns>The groups that are at their cap.</returns>
    public static List<WeightGroup> CapGroups(
        IReadOnlyList<WeightGroup> groups,
        Func<WeightGroup, double> capOf,
        double total = 1
    )
    {
        double[] caps = [.. groups.Select(capOf)];
        double[] weights = ShareOut(total, [.. groups.Select(group => group.Weight)], caps);
        for (int i = 0; i < groups.Count; i++)
            Scale(groups[i].Members, weights[i]);
        return [.. groups.Where((_, i) => weights[i] >= caps[i] - Tolerance)];
    }

    /// <summary>Records that <paramref name="limit"/> set the weights of <paramref name="groups"/>.</summary>
    public static void NoteBound(Worksheet sheet, string limit, IReadOnlyList<WeightGroup> groups)
    {
        if (groups.Count == 0)
            return;
        sheet.Constraints.Add($"{limit} bound {Words.Some([.. groups.Select(group => group.Name)])}");
        foreach (var candidate in groups.SelectMany(group => group.Members))
            candidate.Bound = limit;
    }

    /// <summary>
    /// Shares out a total in proportion to raw weights, setting offenders to their cap until none is left. The caps
    /// must add up to the total or more.
    /// </summary>
    private static double[] ShareOut(double total, double[] raw, double[] caps)
    {
        // In this order the offenders come first.
        int[] order = [.. Enumerable.Range(0, raw.Length).OrderBy(i => caps[i] / raw[i])];

        // The raw weight from each place on is summed from the far end, since it can be almost nothing.
        var rawFrom = new double[order.Length + 1];
        for (int place = order.Length - 1; place >= 0; place--)
            rawFrom[place] = rawFrom[place + 1] + raw[order[place]];

        var weights = new double[raw.Length];
        double unshared = total;
        int capped = 0;
        foreach (int i in order)
        {
            bool offends = unshared * raw[i] / rawFrom[capped] > caps[i];
            if (!offends)
                break;
            weights[i] = caps[i];
            unshared -= caps[i];
            capped++;
        }
        foreach (int i in order.Skip(capped))
            weights[i] = unshared * raw[i] / rawFrom[capped];
        return weights;
    }
}
