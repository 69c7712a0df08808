using IndexLedger.Engine.Reviews;
using IndexLedger.Engine.Rulebooks;

namespace IndexLedger.Engine.Selection;

/// <summary>Keeps only the best few of each group, or of the groups named. Ranks are then counted again.</summary>
internal sealed class LimitPerGroup : IStep
{
    private readonly string per;
    private readonly string[] groups;
    private readonly int count;

    public LimitPerGroup(Settings settings)
    {
        Rank.MustComeBefore(settings);
        per = settings.Value("per");
        groups = settings.Texts("groups");
        count = settings.Count("count");
    }

    public void Apply(Worksheet sheet)
    {
        Dictionary<string, int> seen = new(StringComparer.OrdinalIgnoreCase);
        sheet.Exclude(candidate =>
        {
            string group = sheet.GroupOf(candidate, per);
            if (groups.Length > 0 && !groups.Contains(group, StringComparer.OrdinalIgnoreCase))
                return null;
            int place = seen[group] = seen.GetValueOrDefault(group) + 1;
            return place > count
                ? $"number {place} of {per} {group} by {sheet.RankedBy}, where only the best {count} stay"
                : null;
        });
        Rank.Number(sheet);
    }
}

/// <summary>Current constituents stay while they rank well enough; the rest of the target comes from better ranks, with a limit for each group.</summary>
internal sealed class RetainAndFill : IStep
{
    private readonly int target;
    private readonly CountOrShare retainWithin;
    private readonly CountOrShare addWithin;
    private readonly string per;
    private readonly int groupLimit;

    public RetainAndFill(Settings settings)
    {
        Rank.MustComeBefore(settings);
        target = settings.Count("target");
        retainWithin = new(settings, "retain_within");
        addWithin = new(settings, "add_within");
        per = settings.Value("per", "sector");
        groupLimit = settings.Count("group_limit", target);
    }

    public void Apply(Worksheet sheet)
    {
        Rank.Number(sheet);
        int retained = retainWithin.Down(sheet.Remaining.Count),
            added = addWithin.Down(sheet.Remaining.Count);
        var chosen = sheet
            .Remaining.Take(retained)
            .Where(candidate => candidate.IsCurrent)
            .Take(target)
            .ToDictionary(
                candidate => candidate,
                candidate => $"{Rank.Describe(candidate, sheet)}, a current constituent within rank {retained}"
            );
        var counts = chosen.Keys.CountBy(candidate => sheet.GroupOf(candidate, per)).ToDictionary();

        Dictionary<Candidate, string> refused = [];
        foreach (var candidate in sheet.Remaining.Take(added).Where(candidate => !chosen.ContainsKey(candidate)))
        {
            string group = sheet.GroupOf(candidate, per);
            if (chosen.Count >= target)
            {
                refused[candidate] = $"the target of {target} was met without it";
            }
            else if (counts.GetValueOrDefault(group) >= groupLimit)
            {
                refused[candidate] = $"{per} {group} already has {counts[group]}, and the limit is {groupLimit}";
            }
            else
            {
                (chosen[candidate], counts[group]) = (
                    $"{Rank.Describe(candidate, sheet)}, added from within rank {added}",
                    counts.GetValueOrDefault(group) + 1
                );
            }
        }
        sheet.Choose(chosen, candidate =>
            $"{Rank.Describe(candidate, sheet)}, "
            + refused.GetValueOrDefault(
                candidate,
                candidate.IsCurrent && candidate.Rank > retained
                    ? $"beyond rank {retained}, within which constituents stay"
                    : $"beyond rank {added}, within which additions are made"
            )
        );
    }
}
