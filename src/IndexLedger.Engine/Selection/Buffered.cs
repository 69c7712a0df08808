using IndexLedger.Engine.Reviews;
using IndexLedger.Engine.Rulebooks;

namespace IndexLedger.Engine.Selection;

/// <summary>Takes the ranks up to an inner bound, then incumbents up to an outer one, then the rest, until a target is met.</summary>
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
        Dictionary<Candidate, string> chosen = [];
        Take(ranked.Take(inner.Down(target)), $"in the top {inner.Down(target)}");
        Take(
            ranked.Take(outer.Down(target)).Where(isIncumbent),
            $"kept by the buffer, which reaches rank {outer.Down(target)}"
        );
        Take(ranked, $"fills the target of {target}");
        return chosen;

        void Take(IEnumerable<Candidate> candidates, string reason)
        {
            foreach (var candidate in candidates.TakeWhile(_ => chosen.Count < target))
                chosen.TryAdd(candidate, reason);
        }
    }

    public string WhyNot(int rank, int target, bool isIncumbent) =>
        isIncumbent && rank > outer.Down(target) ? $"beyond the buffer, which reaches rank {outer.Down(target)}"
        : rank <= target ? $"outside the top {inner.Down(target)}, and the buffer filled the target of {target}"
        : $"the target of {target} was met without it";
}

/// <summary>Selects by rank, with a buffer for current constituents.</summary>
internal sealed class Buffered : IStep
{
    private readonly CountOrShare target;
    private readonly int atLeast;
    private readonly Coverage? coverage;
    private readonly BufferRule rule;

    public Buffered(Settings settings)
    {
        Rank.MustComeBefore(settings);
        target = new(settings, "target");
        atLeast = settings.OptionalCount("at_least") ?? 0;
        coverage = settings.OptionalSection("cover", cover => new Coverage(cover));
        rule = new(settings);
    }

    public void Apply(Worksheet sheet)
    {
        Rank.Number(sheet);
        int count = Math.Max(Math.Max(target.Nearest(sheet.Members.Count), atLeast), coverage?.Count(sheet) ?? 0);
        var chosen = rule.Choose(sheet.Remaining, count, candidate => candidate.IsCurrent);
        coverage?.TopUp(chosen, sheet);
        sheet.Choose(
            chosen.ToDictionary(pair => pair.Key, pair => $"{Rank.Describe(pair.Key, sheet)}, {pair.Value}"),
            candidate =>
                $"{Rank.Describe(candidate, sheet)}, {rule.WhyNot(candidate.Rank ?? 0, count, candidate.IsCurrent)}"
        );
    }
}
