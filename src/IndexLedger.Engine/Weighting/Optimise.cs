using IndexLedger.Engine.Steps;

namespace IndexLedger.Engine.Weighting;

/// <summary>
/// The weights nearest to the raw ones under several caps and a floor. Caps are listed in the order in which they give
/// way.
/// </summary>
internal sealed class Optimise : IStep
{
    private const int MostGroupLimits = 2;

    private readonly Limit[] limits;
    private readonly double floor;

    public Optimise(Settings settings)
    {
        limits = settings.Sections("caps", Limit.Read);
        floor = settings.Number("floor", fallback: 0, min: 0, max: 1);
        if (limits.Count(limit => limit.ByGroup is not null) > MostGroupLimits)
        {
            settings.Problem(
                "caps",
                "At most two caps may be by group, such as one for sectors and one for countries."
            );
        }
    }

    public void Apply(Worksheet sheet)
    {
        var selected = sheet.Remaining;
        double[] raw = [.. selected.Select(candidate => candidate.Weight)];
        var securityCaps = SecurityCapsOn(sheet);
        var groupCaps = GroupCapsOn(sheet);

        WeightProblem Problem(double[] loosening) =>
            new(
                Raw: raw,
                Lower: [.. Enumerable.Repeat(floor, raw.Length)],
                Upper: UpperBounds(raw.Length, securityCaps, loosening),
                First: groupCaps.ElementAtOrDefault(0)?.Loosened(loosening) ?? Partition.None(raw.Length),
                Second: groupCaps.ElementAtOrDefault(1)?.Loosened(loosening) ?? Partition.None(raw.Length)
            );

        string[] names = [.. limits.Select(limit => limit.Name)];
        double[] factors = Relaxation.Settle(sheet, names, trial => Problem(trial).IsFeasible());
        double[] weights = Optimiser.Solve(Problem(factors)).Weights;
        for (int i = 0; i < weights.Length; i++)
            selected[i].Weight = weights[i];

        foreach (var caps in groupCaps)
        {
            double cap = caps.Limit.Max * factors[caps.Number];
            Capping.NoteBound(
                sheet,
                caps.Limit.Name,
                caps.Groups.FindAll(group => group.Weight >= cap - Capping.Tolerance)
            );
        }
        foreach (var (number, caps) in securityCaps)
        {
            NoteBound(sheet, names[number], i =>
                weights[i] > floor && weights[i] >= (caps[i] * factors[number]) - Capping.Tolerance
            );
        }
        if (floor > 0)
            NoteBound(sheet, $"the floor of {Words.Percent(floor)}", i => weights[i] <= floor + Capping.Tolerance);
        sheet.Exclude(candidate => candidate.Weight > 0 ? null : $"{candidate.Bound ?? "its cap"} leaves it no weight");
    }

    private static void NoteBound(Worksheet sheet, string limit, Func<int, bool> isBound)
    {
        var bound = sheet.Remaining.Where((_, i) => isBound(i));
        Capping.NoteBound(sheet, limit, [.. bound.Select(candidate => new WeightGroup(candidate.Id, [candidate]))]);
    }

    private List<SecurityCaps> SecurityCapsOn(Worksheet sheet)
    {
        List<SecurityCaps> caps = [];
        foreach (var (number, limit) in limits.Index())
        {
            if (limit.BySecurity?.Caps(sheet) is { } each)
                caps.Add(new SecurityCaps(number, each));
        }
        return caps;
    }

    private List<GroupCaps> GroupCapsOn(Worksheet sheet)
    {
        List<GroupCaps> caps = [];
        foreach (var (number, limit) in limits.Index())
        {
            if (limit.ByGroup is not { } byGroup)
                continue;
            var groups = Capping.Groups(sheet, byGroup.Per);
            var groupNumbers = groups
                .SelectMany((group, groupNumber) => group.Members.Select(member => (member, groupNumber)))
                .ToDictionary();
            caps.Add(
                new GroupCaps(
                    number,
                    byGroup,
                    groups,
                    [.. sheet.Remaining.Select(candidate => groupNumbers[candidate])]
                )
            );
        }
        return caps;
    }

    private double[] UpperBounds(int count, List<SecurityCaps> securityCaps, double[] loosening)
    {
        double[] upper = [.. Enumerable.Repeat(double.PositiveInfinity, count)];
        foreach (var (number, caps) in securityCaps)
        {
            if (double.IsInfinity(loosening[number]))
                continue;
            for (int i = 0; i < count; i++)
                upper[i] = Math.Min(upper[i], Math.Max(floor, caps[i] * loosening[number]));
        }
        return upper;
    }

    /// <summary>A cap for each security, or else one for each group.</summary>
    private sealed record Limit(string Name, SecurityLimit? BySecurity = null, GroupLimit? ByGroup = null)
    {
        public static Limit Read(Settings settings)
        {
            if (settings.Has("per"))
            {
                var byGroup = GroupLimit.Read(settings);
                return new Limit(byGroup.Name, ByGroup: byGroup);
            }
            var bySecurity = new SecurityLimit(settings);
            return new Limit(bySecurity.Name, BySecurity: bySecurity);
        }
    }

    /// <param name="Number">Its place among the limits.</param>
    private sealed record SecurityCaps(int Number, double[] Caps);

    /// <param name="Number">Its place among the limits.</param>
    private sealed record GroupCaps(int Number, GroupLimit Limit, List<WeightGroup> Groups, int[] GroupOf)
    {
        public Partition Loosened(double[] loosening) => new(GroupOf, Limit.Max * loosening[Number]);
    }
}
