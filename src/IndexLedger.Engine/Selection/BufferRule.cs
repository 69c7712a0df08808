using IndexLedger.Engine.Steps;

namespace IndexLedger.Engine.Selection;

/// <summary>
/// Takes the ranks up to an inner bound, then incumbents up to an outer one, then the rest, until a target is met.
/// </summary>
internal sealed class BufferRule(Settings settings)
{
    private readonly CountOrShare inner = new(settings, "inner");
    private readonly CountOrShare outer = new(settings, "outer");

    /// <returns>The chosen, each with the part of the rule that took it.</returns>
    public Dictionary<Candidate, string> Choose(
        IReadOnlyList<Candidate> ranked,
        int target,
        Func<Candidate, bool> isIncumbent
    )
    {
        int innerRank = inner.RoundedDown(target);
        int outerRank = outer.RoundedDown(target);
        Dictionary<Candidate, string> chosen = [];
        Take(ranked.Take(innerRank), $"in the top {innerRank}");
        Take(ranked.Take(outerRank).Where(isIncumbent), $"kept by the buffer, which reaches rank {outerRank}");
        Take(ranked, $"fills the target of {target}");
        return chosen;

        void Take(IEnumerable<Candidate> candidates, string reason)
        {
            foreach (var candidate in candidates)
            {
                if (chosen.Count >= target)
                    return;
                chosen.TryAdd(candidate, reason);
            }
        }
    }

    public string WhyNot(int rank, int target, bool isIncumbent)
    {
        int outerRank = outer.RoundedDown(target);
        if (isIncumbent && rank > outerRank)
            return $"beyond the buffer, which reaches rank {outerRank}";
        if (rank <= target)
            return $"outside the top {inner.RoundedDown(target)}, and the buffer filled the target of {target}";
        return $"the target of {target} was met without it";
    }
}
