using IndexLedger.Engine.Steps;

namespace IndexLedger.Engine.Weighting;

/// <summary>
/// Caps outer groups, such as sectors, to the room that they have; then inner ones, such as issuers, within each.
/// </summary>
internal sealed class NestedCap(Settings settings) : IStep
{
    private readonly GroupLimit outer = settings.Section("outer", GroupLimit.Read);
    private readonly GroupLimit inner = settings.Section("inner", GroupLimit.Read);

    public void Apply(Worksheet sheet)
    {
        var innerGroups = Capping
            .Groups(sheet, inner.Per)
            .GroupBy(group => OuterGroupOf(group, sheet))
            .ToDictionary(groups => groups.Key, groups => groups.ToList());
        List<WeightGroup> outerGroups =
        [
            .. innerGroups.Select(groups => new WeightGroup(
                groups.Key,
                [.. groups.Value.SelectMany(group => group.Members)]
            )),
        ];

        double Room(WeightGroup group, Caps caps) => Math.Min(caps.Outer, caps.Inner * innerGroups[group.Name].Count);
        bool IsFeasible(double[] factors) =>
            outerGroups.Sum(group => Room(group, Loosened(factors))) >= 1 - Capping.Tolerance;

        var caps = Loosened(Relaxation.Settle(sheet, [inner.Name, outer.Name], IsFeasible));
        var full = Capping.CapGroups(outerGroups, group => Room(group, caps));
        Capping.NoteBound(sheet, outer.Name, full.FindAll(group => Room(group, caps) == caps.Outer));

        List<WeightGroup> atInnerCap = [];
        foreach (var group in outerGroups)
            atInnerCap.AddRange(Capping.CapGroups(innerGroups[group.Name], _ => caps.Inner, group.Weight));
        Capping.NoteBound(sheet, inner.Name, atInnerCap);
    }

    /// <summary>
    /// That of its heaviest member. Were an inner group split, it could be capped twice and weigh double.
    /// </summary>
    private string OuterGroupOf(WeightGroup innerGroup, Worksheet sheet)
    {
        var heaviest = innerGroup.Members.OrderByDescending(member => member.Weight).First();
        return sheet.GroupOf(heaviest, outer.Per);
    }

    private Caps Loosened(double[] factors) => new(Inner: inner.Max * factors[0], Outer: outer.Max * factors[1]);

    private readonly record struct Caps(double Inner, double Outer);
}
