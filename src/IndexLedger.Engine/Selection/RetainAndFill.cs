using IndexLedger.Engine.Steps;

namespace IndexLedger.Engine.Selection;

/// <summary>
/// Current constituents stay while they rank well enough; the rest of the target comes from better ranks, with a limit
/// for each group.
/// </summary>
internal sealed class RetainAndFill : IStep
{
    private readonly int target;
    private readonly CountOrShare retainWithin;
    private readonly CountOrShare addWithin;
    private readonly string per;
    private readonly int groupLimit;

    public RetainAndFill(Settings settings)
    {
        Rank.RequireEarlierRank(settings);
        target = settings.Count("target");
        retainWithin = new CountOrShare(settings, "retain_within");
        addWithin = new CountOrShare(settings, "add_within");
        per = settings.Value("per", fallback: "sector");
        groupLimit = settings.Count("group_limit", fallback: target);
    }

    public void Apply(Worksheet sheet)
    {
        Rank.Renumber(sheet);
        int retainRank = retainWithin.RoundedDown(sheet.Remaining.Count);
        int addRank = addWithin.RoundedDown(sheet.Remaining.Count);

        var retained = sheet.Remaining.Take(retainRank).Where(candidate => candidate.IsCurrent).Take(target);
        var chosen = retained.ToDictionary(
            candidate => candidate,
            _ => $"a current constituent within rank {retainRank}"
        );
        var refused = Fill(chosen, addRank, sheet);

        Rank.Choose(sheet, chosen, candidate =>
        {
            if (refused.TryGetValue(candidate, out string? reason))
                return reason;
            return candidate.IsCurrent && candidate.Rank > retainRank
                ? $"beyond rank {retainRank}, within which constituents stay"
                : $"beyond rank {addRank}, within which additions are made";
        });
    }

    /// <returns>Those that ranked well enough and were not added, each with the reason.</returns>
    private Dictionary<Candidate, string> Fill(Dictionary<Candidate, string> chosen, int addRank, Worksheet sheet)
    {
        var groupSizes = chosen.Keys.CountBy(candidate => sheet.GroupOf(candidate, per)).ToDictionary();
        Dictionary<Candidate, string> refused = [];
        foreach (var candidate in sheet.Remaining.Take(addRank))
        {
            if (chosen.ContainsKey(candidate))
                continue;
            string group = sheet.GroupOf(candidate, per);
            int groupSize = groupSizes.GetValueOrDefault(group);
            if (chosen.Count >= target)
            {
                refused[candidate] = $"the target of {target} was met without it";
            }
            else if (groupSize >= groupLimit)
            {
                refused[candidate] = $"{per} {group} already has {groupSize}, and the limit is {groupLimit}";
            }
            else
            {
                chosen[candidate] = $"added from within rank {addRank}";
                groupSizes[group] = groupSize + 1;
            }
        }
        return refused;
    }
}
