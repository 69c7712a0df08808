namespace IndexLedger.Files.Input;

/// <summary>A fault after which the rest of a table cannot be read.</summary>
/// <param name="line">0 where the table as a whole is at fault.</param>
internal sealed class TableException(string cause, int line = 0, string? column = null) : Exception(cause)
{
    public InputProblem ToProblem(string file) => new(file, line, column, Message);
}
