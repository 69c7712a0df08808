namespace IndexLedger.Files.Input;

/// <summary>Counts every problem of an import, and keeps the first fifty.</summary>
internal sealed class ProblemList
{
    private const int MostKept = 50;

    private readonly List<InputProblem> kept = [];

    public long Count { get; private set; }

    public void Add(InputProblem problem)
    {
        Count++;
        if (Count <= MostKept)
            kept.Add(problem);
    }

    public void ThrowIfAny()
    {
        if (Count > 0)
            throw new InputException(kept, Count);
    }
}
