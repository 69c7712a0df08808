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
        string path = PathOf(name);
        string[] released = File.Exists(path) ? File.ReadAllLines(path) : [];
        string[] lines = [.. today.Distinct().Order(StringComparer.Ordinal)];

        string[] gone = [.. released.Except(lines)];
        Assert.True(gone.Length == 0, $"These were released, and must keep working:\n{string.Join('\n', gone)}");
        if (AcceptsAdditions)
        {
            File.WriteAllLines(path, lines);
            return;
        }

        string[] added = [.. lines.Except(released)];
        string advice = $"To promise them, run this test with {AcceptVariable}=1 and commit {name}";
        Assert.True(added.Length == 0, $"These are new. {advice}:\n{string.Join('\n', added)}");
    }
}
