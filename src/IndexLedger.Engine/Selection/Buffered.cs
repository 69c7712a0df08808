using IndexLedger.Engine.Steps;

namespace IndexLedger.Engine.Selection;

/// <summary>Selects by rank, with a buffer for current constituents.</summary>
internal sealed class Buffered : IStep
{
    private readonly CountOrShare target;
    private readonly int atLeast;
    private readonly Coverage? coverage;
    private readonly BufferRule rule;

    public Buffered(Settings settings)
    {
        Rank.RequireEarlierRank(settings);
        target = new CountOrShare(settings, "target");
        atLeast = settings.OptionalCount("at_least") ?? 0;
        coverage = settings.OptionalSection("cover", cover => new Coverage(cover));
        rule = new BufferRule(settings);
    }

    public void Apply(Worksheet sheet)
    {
        Rank.Renumber(sheet);
        int statedCount = Math.Max(target.Nearest(sheet.UniverseSize), atLeast);
        int count = Math.Max(statedCount, coverage?.CountNeeded(sheet) ?? 0);
        var chosen = rule.Choose(sheet.Remaining, count, candidate => candidate.IsCurrent);
        coverage?.TopUp(chosen, sheet);

        Rank.Choose(sheet, chosen, candidate => rule.WhyNot(candidate.Rank ?? 0, count, candidate.IsCurrent));
    }
}
