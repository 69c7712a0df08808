using IndexLedger.Engine.Steps;

namespace IndexLedger.Engine.Selection;

/// <summary>Takes the best ranks, overall or from each group.</summary>
internal sealed class Top : IStep
{
    private readonly CountOrShare count;
    private readonly string? per;

    public Top(Settings settings)
    {
        Rank.RequireEarlierRank(settings);
        count = new CountOrShare(settings, "count");
        per = settings.OptionalValue("per");
    }

    public void Apply(Worksheet sheet)
    {
        int target = count.Nearest(sheet.UniverseSize);
        string OfGroup(Candidate candidate) => per is null ? "" : $" of {per} {sheet.GroupOf(candidate, per)}";

        var best = sheet.Remaining.GroupBy(OfGroup).SelectMany(group => group.Take(target));
        var chosen = best.ToDictionary(candidate => candidate, candidate => $"in the top {target}{OfGroup(candidate)}");
        Rank.Choose(sheet, chosen, candidate => $"outside the top {target}{OfGroup(candidate)}");
    }
}
