using IndexLedger.Engine;

namespace IndexLedger.Files.Input;

/// <param name="Line">From 1; 0 where the file as a whole is at fault.</param>
public sealed record InputProblem(string File, int Line, string? Column, string Cause)
{
    public override string ToString() =>
        $"{File}{(Line > 0 ? $", line {Line}" : "")}{(Column is null ? "" : $", column {Column}")}: {Cause}";
}

public sealed class InputException(IReadOnlyList<InputProblem> problems, long count)
    : RefusalException(
        $"Nothing was recorded: the input has {Words.Count(count, "problem")}{(count > problems.Count ? $". The first {problems.Count}" : "")}:\n"
            + string.Join("\n", problems.Select(problem => $"  {problem}"))
    )
{
    public IReadOnlyList<InputProblem> Problems => problems;
}

/// <summary>A fault after which the rest of a table cannot be read.</summary>
internal sealed class TableException(string cause, int line = 0, string? column = null) : Exception(cause)
{
    public int Line => line;
    public string? Column => column;
}

/// <summary>Counts every problem of an import, and keeps the first fifty.</summary>
internal sealed class Problems
{
    private const int MostKept = 50;

    private readonly List<InputProblem> kept = [];

    public long Count { get; private set; }

    public void Add(string file, int line, string? column, string cause)
    {
        if (++Count <= MostKept)
            kept.Add(new(file, line, column, cause));
    }

    public void ThrowIfAny()
    {
        if (Count > 0)
            throw new InputException(kept, Count);
    }
}
