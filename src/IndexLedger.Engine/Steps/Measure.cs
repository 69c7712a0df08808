namespace IndexLedger.Engine.Steps;

/// <summary>A step that gives each remaining candidate a value, under the name in its <c>as</c> setting.</summary>
internal abstract class Measure : IStep
{
    protected string Name { get; init; } = "";

    public virtual void Apply(Worksheet sheet)
    {
        foreach (var candidate in sheet.Remaining)
            sheet.Set(candidate, Name, Of(candidate, sheet));
    }

    /// <summary>Null where the candidate lacks the data.</summary>
    protected abstract double? Of(Candidate candidate, Worksheet sheet);
}
