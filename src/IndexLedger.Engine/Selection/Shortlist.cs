using IndexLedger.Engine.Steps;

namespace IndexLedger.Engine.Selection;

/// <summary>
/// Keeps the best by a value, with a buffer against the previous review's list; and, beside them, any that have a flag.
/// </summary>
internal sealed class Shortlist(Settings settings) : IStep
{
    private readonly string by = settings.Value("by");
    private readonly int target = settings.Count("target");
    private readonly BufferRule rule = new(settings);
    private readonly string? alsoKeep = settings.OptionalValue("also_keep");
    private readonly string name = settings.Defines("shortlist_rank");

    public void Apply(Worksheet sheet)
    {
        var previousList = sheet.Remembered(name);
        bool WasListed(Candidate candidate) => previousList.Contains(candidate.Id);

        var ranked = sheet.InOrder(sheet.Remaining.Where(candidate => sheet.Number(candidate, by) is not null), [by]);
        foreach (var (place, candidate) in ranked.Index())
            sheet.Set(candidate, name, place + 1);
        var chosen = rule.Choose(ranked, target, WasListed);
        sheet.Remember(name, chosen.Keys);

        sheet.Exclude(candidate =>
        {
            bool isFlagged = alsoKeep is not null && sheet.Number(candidate, alsoKeep) > 0;
            if (isFlagged || chosen.ContainsKey(candidate))
                return null;
            string reason = WhyNotListed(candidate, WasListed(candidate), sheet);
            return alsoKeep is null ? reason : $"not {alsoKeep}, and {reason}";
        });
    }

    private string WhyNotListed(Candidate candidate, bool wasListed, Worksheet sheet)
    {
        if ((int?)sheet.Number(candidate, name) is not { } rank)
            return $"no {by}";
        return $"rank {rank} by {by}, {rule.WhyNot(rank, target, wasListed)}";
    }
}
