using IndexLedger.Engine.Reviews;
using IndexLedger.Engine.Rulebooks;

namespace IndexLedger.Engine.Selection;

/// <summary>Keeps the best by a value, with a buffer against the previous review's list; and, beside them, any that have a flag.</summary>
internal sealed class Shortlist(Settings settings) : IStep
{
    private readonly string by = settings.Value("by");
    private readonly int target = settings.Count("target");
    private readonly BufferRule rule = new(settings);
    private readonly string? alsoKeep = settings.OptionalValue("also_keep");
    private readonly string name = settings.Defines("shortlist_rank");

    public void Apply(Worksheet sheet)
    {
        var previous = (sheet.Previous.GetValueOrDefault(name) ?? []).ToHashSet();
        var ranked = sheet.InOrder(sheet.Remaining.Where(candidate => sheet.Number(candidate, by) is not null), [by]);
        foreach (var (at, candidate) in ranked.Index())
            sheet.Set(candidate, name, at + 1);
        var chosen = rule.Choose(ranked, target, candidate => previous.Contains(candidate.Id));
        sheet.Remember(name, chosen.Keys);

        sheet.Exclude(candidate =>
        {
            if ((alsoKeep is not null && sheet.Number(candidate, alsoKeep) > 0) || chosen.ContainsKey(candidate))
                return null;
            string why = (int?)sheet.Number(candidate, name) is { } rank
                ? $"rank {rank} by {by}, {rule.WhyNot(rank, target, previous.Contains(candidate.Id))}"
                : $"no {by}";
            return alsoKeep is null ? why : $"not {alsoKeep}, and {why}";
        });
    }
}
