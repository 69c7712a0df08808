using IndexLedger.Engine.Steps;

namespace IndexLedger.Engine.Selection;

/// <summary>Keeps only the best few of each group, or of the groups named. Ranks are then counted again.</summary>
internal sealed class LimitPerGroup : IStep
{
    private readonly string per;
    private readonly string[] limitedGroups;
    private readonly int count;

    public LimitPerGroup(Settings settings)
    {
        Rank.RequireEarlierRank(settings);
        per = settings.Value("per");
        limitedGroups = settings.Texts("groups");
        count = settings.Count("count");
    }

    public void Apply(Worksheet sheet)
    {
        Dictionary<string, int> placesTaken = new(StringComparer.OrdinalIgnoreCase);
        Dictionary<Candidate, string> reasons = [];
        foreach (var candidate in sheet.Remaining)
        {
            string group = sheet.GroupOf(candidate, per);
            if (!IsLimited(group))
                continue;
            int place = placesTaken.GetValueOrDefault(group) + 1;
            placesTaken[group] = place;
            if (place > count)
            {
                reasons[candidate] =
                    $"number {place} of {per} {group} by {sheet.RankedBy}, where only the best {count} stay";
            }
        }
        sheet.Exclude(reasons.GetValueOrDefault);
        Rank.Renumber(sheet);
    }

    private bool IsLimited(string group) =>
        limitedGroups.Length == 0 || limitedGroups.Contains(group, StringComparer.OrdinalIgnoreCase);
}
