namespace IndexLedger.Tests.Release;

/// <summary>What was released, one promise a line. A line may be added, and never changed or taken away.</summary>
internal static class Snapshot
{
    public const string AcceptVariable = "INDEXLEDGER_ACCEPT_ADDITIONS";

    public static bool AcceptsAdditions => Environment.GetEnvironmentVariable(AcceptVariable) == "1";

    public static string PathOf(string name) =>
        Path.Combine(SharedData.Repository, "tests", "IndexLedger.Tests", "Release", "Frozen", name);

    public static void AssertKept(string name, IEnumerable<string> today)
    {
        string[] released = File.Exists(PathOf(name)) ? File.ReadAllLines(PathOf(name)) : [],
            lines = [.. today.Distinct().Order(StringComparer.Ordinal)];
        Assert.True(
            !released.Except(lines).Any(),
            $"These were released, and must keep working:\n{string.Join('\n', released.Except(lines))}"
        );
        if (AcceptsAdditions)
        {
            File.WriteAllLines(PathOf(name), lines);
        }
        else
        {
            Assert.True(
                !lines.Except(released).Any(),
                $"These are new. To promise them, run this test with {AcceptVariable}=1 and commit {name}:\n{string.Join('\n', lines.Except(released))}"
            );
        }
    }
}
