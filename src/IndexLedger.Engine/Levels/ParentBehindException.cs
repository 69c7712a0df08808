namespace IndexLedger.Engine.Levels;

public sealed class ParentBehindException(string parent, LocalDate date)
    : RefusalException(
        $"The index is built on {parent}, which is not published through {date:R}. Calculate {parent} first."
    )
{
    public string Parent => parent;
}
