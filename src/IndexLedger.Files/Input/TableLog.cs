namespace IndexLedger.Files.Input;

/// <summary>What there is to say of one table: how it was read, what was set aside, and what is wrong.</summary>
internal sealed class TableLog(string name, Problems problems)
{
    public int Rows { get; set; }

    public List<string> Notes { get; } = [];

    public List<SetAsideRow> SetAsideRows { get; } = [];

    public int SetAsideCount { get; private set; }

    public bool HasProblems { get; private set; }

    public void Note(string note)
    {
        if (!Notes.Contains(note))
            Notes.Add(note);
    }

    public void SetAside(int line, string reason)
    {
        if (++SetAsideCount <= FileRead.MostSetAsideKept)
            SetAsideRows.Add(new(line, reason));
    }

    public void Problem(int line, string? column, string cause)
    {
        HasProblems = true;
        problems.Add(name, line, column, cause);
    }
}
