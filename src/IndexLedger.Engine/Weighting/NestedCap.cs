using IndexLedger.Engine.Reviews;
using IndexLedger.Engine.Rulebooks;

namespace IndexLedger.Engine.Weighting;

/// <summary>Caps outer groups, such as sectors, to the room that they have; then inner ones, such as issuers, within each.</summary>
internal sealed class NestedCap(Settings settings) : IStep
{
    private readonly Limit outer = settings.Section("outer", Limit.Read);
    private readonly Limit inner = settings.Section("inner", Limit.Read);

    public void Apply(Worksheet sheet)
    {
        // An inner group stays whole, in the outer group of its heaviest member, or it could be capped twice and weigh double.
        var within = Capping
            .Groups(sheet, inner.Per)
            .GroupBy(group =>
                sheet.GroupOf(group.Members.OrderByDescending(member => member.Weight).First(), outer.Per)
            )
            .ToDictionary(groups => groups.Key, groups => groups.ToList());
        List<WeightGroup> outers =
        [
            .. within.Select(groups => new WeightGroup(
                groups.Key,
                [.. groups.Value.SelectMany(group => group.Members)]
            )),
        ];

        double Room(WeightGroup group, double[] factors) =>
            Math.Min(outer.Max * factors[1], inner.Max * factors[0] * within[group.Name].Count);
        double[] loosening = Relaxation.Settle(sheet, [inner.Name, outer.Name], factors =>
            outers.Sum(group => Room(group, factors)) >= 1 - Capping.Tolerance
        );

        var full = Capping.CapGroups(outers, group => Room(group, loosening));
        Capping.Note(sheet, outer.Name, full.FindAll(group => Room(group, loosening) == outer.Max * loosening[1]));
        Capping.Note(
            sheet,
            inner.Name,
            [
                .. outers.SelectMany(group =>
                    Capping.CapGroups(within[group.Name], _ => inner.Max * loosening[0], group.Weight)
                ),
            ]
        );
    }

    private sealed record Limit(string Per, double Max)
    {
        public string Name => $"the {Per} cap of {Words.Percent(Max)}";

        public static Limit Read(Settings settings) => new(settings.Value("per"), settings.Fraction("max"));
    }
}
