using IndexLedger.Engine.Steps;

namespace IndexLedger.Engine.Reviews;

internal static class WeightingSteps
{
    /// <summary>Runs the steps in order, and notes each candidate's weight after each.</summary>
    public static void Run(Worksheet sheet, IReadOnlyList<NamedStep> steps)
    {
        sheet.Constraints.Clear();
        foreach (var candidate in sheet.Members)
        {
            candidate.WeightPath.Clear();
            candidate.Bound = null;
        }
        for (int number = 0; number < steps.Count; number++)
        {
            Enter(sheet, steps, number);
            steps[number].Step.Apply(sheet);
            foreach (var candidate in sheet.Remaining)
                candidate.WeightPath.Add(candidate.Weight);
        }
    }

    private static void Enter(Worksheet sheet, IReadOnlyList<NamedStep> steps, int number)
    {
        sheet.Step = steps[number].Path;
        sheet.Reweigh = () =>
        {
            Run(sheet, [.. steps.Take(number)]);
            Enter(sheet, steps, number);
        };
    }
}
