namespace IndexLedger.Engine.Rulebooks;

public sealed record RulebookProblem(Origin Origin, string Message)
{
    public override string ToString() => $"{Origin}: {Message}";
}

public sealed class RulebookException(IReadOnlyList<RulebookProblem> problems) : RefusalException(Describe(problems))
{
    public RulebookException(Origin origin, string message)
        : this([new RulebookProblem(origin, message)]) { }

    public IReadOnlyList<RulebookProblem> Problems => problems;

    private static string Describe(IReadOnlyList<RulebookProblem> problems)
    {
        string lines = string.Join("\n", problems.Select(problem => $"  {problem}"));
        return $"The rulebook has {Words.Count(problems.Count, "mistake")}:\n{lines}";
    }
}
