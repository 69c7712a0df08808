namespace IndexLedger.Tests.Support;

/// <summary>How a command ended: its exit code, its standard output and its standard error.</summary>
internal sealed record Outcome(int Code, string Output, string Messages)
{
    /// <summary>How each line of a .NET stack trace starts.</summary>
    public const string StackFrame = "   at ";
}
