using IndexLedger.Engine.Steps;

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

    /// <summary>For a step that works on ranks.</summary>
    public static void RequireEarlierRank(Settings settings)
    {
        if (settings.Binding.IsRanked)
            return;
        settings.Problem("", "This step works on ranks. Put a rank step before it, as in '- rank: {by: score}'.");
    }

    /// <summary>Numbers those that remain from 1, in their order.</summary>
    public static void Renumber(Worksheet sheet)
    {
        foreach (var candidate in sheet.Members)
            candidate.Rank = null;
        foreach (var (place, candidate) in sheet.Remaining.Index())
            candidate.Rank = place + 1;
    }

    /// <summary>
    /// As <see cref="Worksheet.Choose"/>, with each reason after its rank: "rank 12 by score (1.8), …".
    /// </summary>
    public static void Choose(Worksheet sheet, Dictionary<Candidate, string> chosen, Func<Candidate, string> whyNot)
    {
        var reasons = chosen.ToDictionary(pair => pair.Key, pair => $"{Describe(pair.Key, sheet)}, {pair.Value}");
        sheet.Choose(reasons, candidate => $"{Describe(candidate, sheet)}, {whyNot(candidate)}");
    }

    public void Apply(Worksheet sheet)
    {
        string first = by[0];
        sheet.Exclude(candidate => sheet.Number(candidate, first) is null ? $"no {first} to rank by" : null);
        sheet.Remaining = sheet.InOrder(sheet.Remaining, by, lowestFirst);
        sheet.RankedBy = first;
        Renumber(sheet);
    }

    private static string Describe(Candidate candidate, Worksheet sheet)
    {
        double value = sheet.Number(candidate, sheet.RankedBy) ?? 0;
        return $"rank {candidate.Rank} by {sheet.RankedBy} ({Words.Number(value)})";
    }
}
