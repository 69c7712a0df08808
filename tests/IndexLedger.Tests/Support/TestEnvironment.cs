using System.Runtime.CompilerServices;
using IndexLedger.Database.Binaries;
using IndexLedger.Tests.Release;

namespace IndexLedger.Tests.Support;

/// <summary>The variables of the test process, which the commands in it read and its children inherit.</summary>
internal static class TestEnvironment
{
    private static readonly string[] MeantForTests = [BinariesLocator.FolderVariable, Snapshot.AcceptVariable];

    [ModuleInitializer]
    public static void Prepare()
    {
        // No test may reach the developer's own ledger, or act with their key.
        foreach (string name in Environment.GetEnvironmentVariables().Keys)
        {
            if (name.StartsWith("INDEXLEDGER_", StringComparison.Ordinal) && !MeantForTests.Contains(name))
                Environment.SetEnvironmentVariable(name, null);
        }

        // A child spends most of its short life compiling. These make that about a quarter cheaper: code pages are
        // mapped once, and only methods that are called very often (the count is hexadecimal) are compiled again.
        Environment.SetEnvironmentVariable("DOTNET_EnableWriteXorExecute", "0");
        Environment.SetEnvironmentVariable("DOTNET_TC_CallCountThreshold", "2000");
    }
}
