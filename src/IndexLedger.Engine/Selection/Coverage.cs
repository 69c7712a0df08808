using IndexLedger.Engine.Steps;

namespace IndexLedger.Engine.Selection;

/// <summary>A selection must hold a share of the universe's float cap, overall or in each group.</summary>
internal sealed class Coverage
{
    private readonly double share;
    private readonly string? per;

    public Coverage(Settings settings)
    {
        share = settings.Fraction("share");
        per = settings.OptionalValue("per");
        CandidateValues.TryBind(CandidateValues.FloatCap, settings.Binding, required: true);
    }

    /// <summary>How many of the best ranks it takes.</summary>
    public int CountNeeded(Worksheet sheet)
    {
        Dictionary<Candidate, string> needed = [];
        foreach (var group in Groups(sheet))
            Cover([.. group], description: "", needed, sheet);
        return needed.Count;
    }

    /// <summary>
    /// Adds the next ranks until each group has its share of the universe, and the whole has its share of the eligible.
    /// </summary>
    public void TopUp(Dictionary<Candidate, string> chosen, Worksheet sheet)
    {
        if (per is not null)
        {
            foreach (var group in Groups(sheet))
                Cover([.. group], $"the float cap of {per} {group.Key}", chosen, sheet);
        }
        Cover([.. sheet.Remaining], "the eligible float cap", chosen, sheet);
    }

    private IEnumerable<IGrouping<string, Candidate>> Groups(Worksheet sheet) =>
        sheet.Priced.GroupBy(candidate => per is null ? "" : sheet.GroupOf(candidate, per));

    private void Cover(
        HashSet<Candidate> group,
        string description,
        Dictionary<Candidate, string> chosen,
        Worksheet sheet
    )
    {
        double FloatCap(Candidate candidate) => sheet.RequiredNumber(candidate, CandidateValues.FloatCap);

        double groupCap = sheet.Priced.Where(group.Contains).Sum(FloatCap);
        double coveredCap = chosen.Keys.Where(group.Contains).Sum(FloatCap);
        string reason = $"added to cover {Words.Percent(share)} of {description}";
        foreach (var candidate in sheet.Remaining.Where(group.Contains))
        {
            bool isShort = Worksheet.RoundForTies(coveredCap / groupCap) < share;
            if (!isShort)
                return;
            if (chosen.ContainsKey(candidate))
                continue;
            chosen[candidate] = reason;
            coveredCap += FloatCap(candidate);
        }
    }
}
