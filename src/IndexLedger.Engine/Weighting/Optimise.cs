using IndexLedger.Engine.Reviews;
using IndexLedger.Engine.Rulebooks;

namespace IndexLedger.Engine.Weighting;

/// <summary>The weights nearest to the raw ones under several caps and a floor. Caps are listed in the order in which they give way.</summary>
internal sealed class Optimise : IStep
{
    private readonly Limit[] limits;
    private readonly double floor;

    public Optimise(Settings settings)
    {
        limits = settings.Sections("caps", cap =>
            cap.OptionalValue("per") is { } per ? new Limit(null, per, cap.Fraction("max")) : new Limit(new(cap), "", 0)
        );
        floor = settings.Number("floor", 0, 0, 1);
        if (limits.Count(limit => limit.Security is null) > 2)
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
        double[]?[] caps = [.. limits.Select(limit => limit.Security?.Caps(sheet))];
        var groupings = limits
            .Index()
            .Where(entry => entry.Item.Security is null)
            .Select(entry => (entry.Index, Groups: Capping.Groups(sheet, entry.Item.Per)))
            .ToList();
        int[][] groupNumbers = [.. groupings.Select(grouping => Numbered(grouping.Groups, selected))];

        double[] factors = Relaxation.Settle(sheet, [.. limits.Select(limit => limit.Name)], trial =>
            Problem(trial).IsFeasible()
        );
        var problem = Problem(factors);
        double[] weights = Optimiser.Solve(problem).Weights;
        for (int at = 0; at < weights.Length; at++)
            selected[at].Weight = weights[at];

        foreach (var (index, groups) in groupings)
        {
            Capping.Note(
                sheet,
                limits[index].Name,
                groups.FindAll(group => group.Weight >= (limits[index].Max * factors[index]) - Capping.Tolerance)
            );
        }

        foreach (var (index, cap) in caps.Index())
        {
            if (cap is not null)
            {
                Note(limits[index].Name, at =>
                    weights[at] > floor && weights[at] >= (cap[at] * factors[index]) - Capping.Tolerance
                );
            }
        }
        if (floor > 0)
            Note($"the floor of {Words.Percent(floor)}", at => weights[at] <= floor + Capping.Tolerance);
        sheet.Exclude(candidate => candidate.Weight > 0 ? null : $"{candidate.Bound ?? "its cap"} leaves it no weight");

        void Note(string limit, Func<int, bool> isBound) =>
            Capping.Note(
                sheet,
                limit,
                [
                    .. selected
                        .Where((_, at) => isBound(at))
                        .Select(candidate => new WeightGroup(candidate.Id, [candidate])),
                ]
            );

        WeightProblem Problem(double[] loosening)
        {
            double[] upper = [.. raw.Select(_ => double.PositiveInfinity)];
            foreach (var (index, cap) in caps.Index())
            {
                if (cap is null || double.IsInfinity(loosening[index]))
                    continue;
                for (int at = 0; at < upper.Length; at++)
                    upper[at] = Math.Min(upper[at], Math.Max(floor, cap[at] * loosening[index]));
            }
            return new(raw, [.. raw.Select(_ => floor)], upper, PartitionAt(0), PartitionAt(1));

            Partition PartitionAt(int at) =>
                at < groupings.Count && groupings[at].Index is var index
                    ? new(groupNumbers[at], limits[index].Max * loosening[index])
                    : Partition.None(raw.Length);
        }
    }

    private static int[] Numbered(List<WeightGroup> groups, List<Candidate> selected)
    {
        var numbers = groups
            .SelectMany((group, number) => group.Members.Select(member => (member, number)))
            .ToDictionary();
        return [.. selected.Select(candidate => numbers[candidate])];
    }

    /// <summary>A cap for each security, or else one of <paramref name="Max"/> for each group.</summary>
    private sealed record Limit(SecurityLimit? Security, string Per, double Max)
    {
        public string Name => Security?.Name ?? $"the {Per} cap of {Words.Percent(Max)}";
    }
}
