namespace IndexLedger.Engine.Steps;

/// <summary>One reusable part of a review. Its constructor reads and checks its settings.</summary>
internal interface IStep
{
    void Apply(Worksheet sheet);
}

/// <param name="Section">The key of the rulebook under which it stands.</param>
internal sealed record NamedStep(string Section, string Name, IStep Step)
{
    /// <summary>As a review's record names it: <c>select/top</c>.</summary>
    public string Path => $"{Section}/{Name}";
}
