using IndexLedger.Engine.Reviews;
using IndexLedger.Engine.Rulebooks;

namespace IndexLedger.Engine.Selection;

/// <summary>Ranks by a value, with further values to break ties. Those that lack the first are excluded.</summary>
internal sealed class Rank : IStep
{
    private readonly string[] by;
    private readonly bool lowestFirst;

    public Rank(Settings settings)
    {
        by = settings.Values("by");
        lowestFirst = settings.Flag("lowest_first");
        settings.Binding.IsRanked = true;
    }

    public void Apply(Worksheet sheet)
    {
        sheet.Exclude(candidate => sheet.Number(candidate, by[0]) is null ? $"no {by[0]} to rank by" : null);
        sheet.Remaining = sheet.InOrder(sheet.Remaining, by, lowestFirst);
        sheet.RankedBy = by[0];
        Number(sheet);
    }

    /// <summary>Numbers those that remain from 1, in their order.</summary>
    public static void Number(Worksheet sheet)
    {
        foreach (var candidate in sheet.Members)
            candidate.Rank = null;
        for (int at = 0; at < sheet.Remaining.Count; at++)
            sheet.Remaining[at].Rank = at + 1;
    }

    public static void MustComeBefore(Settings settings)
    {
        if (!settings.Binding.IsRanked)
            settings.Problem("", "This step works on ranks. Put a rank step before it, as in '- rank: {by: score}'.");
    }

    /// <summary>"rank 12 by score (1.8312)".</summary>
    public static string Describe(Candidate candidate, Worksheet sheet) =>
        $"rank {candidate.Rank} by {sheet.RankedBy} ({Words.Number(sheet.Number(candidate, sheet.RankedBy) ?? 0)})";
}
