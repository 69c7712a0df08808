using IndexLedger.Engine.Reviews;
using IndexLedger.Engine.Rulebooks;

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
        CandidateValues.Bind(CandidateValues.FloatCap, settings.Binding, required: true);
    }

    /// <summary>How many of the best ranks it takes.</summary>
    public int Count(Worksheet sheet)
    {
        Dictionary<Candidate, string> needed = [];
        foreach (var group in Groups(sheet))
            Fill(needed, [.. group], sheet, "");
        return needed.Count;
    }

    /// <summary>Adds the next ranks until each group has its share of the universe, and the whole has its share of the eligible.</summary>
    public void TopUp(Dictionary<Candidate, string> chosen, Worksheet sheet)
    {
        foreach (var group in per is null ? [] : Groups(sheet))
            Fill(chosen, [.. group], sheet, $"the float cap of {per} {group.Key}");
        Fill(chosen, [.. sheet.Remaining], sheet, "the eligible float cap");
    }

    private IEnumerable<IGrouping<string, Candidate>> Groups(Worksheet sheet) =>
        sheet.Priced.GroupBy(candidate => per is null ? "" : sheet.GroupOf(candidate, per));

    private void Fill(Dictionary<Candidate, string> chosen, HashSet<Candidate> whole, Worksheet sheet, string what)
    {
        double Cap(Candidate candidate) => sheet.Needed(candidate, CandidateValues.FloatCap);
        double total = sheet.Priced.Where(whole.Contains).Sum(Cap),
            held = chosen.Keys.Where(whole.Contains).Sum(Cap);
        foreach (
            var candidate in sheet.Remaining.Where(whole.Contains).TakeWhile(_ => Worksheet.Tied(held / total) < share)
        )
        {
            if (chosen.TryAdd(candidate, $"added to cover {Words.Percent(share)} of {what}"))
                held += Cap(candidate);
        }
    }
}
