using IndexLedger.Engine;

namespace IndexLedger.Files.Input;

/// <summary>The refusal of an import whose files have problems.</summary>
/// <param name="problems">The first of them.</param>
/// <param name="count">How many there are in all.</param>
public sealed class InputException(IReadOnlyList<InputProblem> problems, long count)
    : RefusalException(Describe(problems, count))
{
    public IReadOnlyList<InputProblem> Problems { get; } = problems;

    private static string Describe(IReadOnlyList<InputProblem> problems, long count)
    {
        string total = Words.Count(count, "problem");
        string shown = count > problems.Count ? $". The first {problems.Count}" : "";
        string lines = string.Join("\n", problems.Select(problem => $"  {problem}"));
        return $"Nothing was recorded: the input has {total}{shown}:\n{lines}";
    }
}
