namespace IndexLedger.TestSupport;

/// <summary>The checkout that this program was built in.</summary>
internal static class Checkout
{
    public static string Root { get; } = FindRoot();

    /// <summary>Where the reference data lies, if this machine has it.</summary>
    public static string SharedFolder => Path.GetFullPath("../shared", Root);

    private static string FindRoot()
    {
        for (var folder = new DirectoryInfo(AppContext.BaseDirectory); folder is not null; folder = folder.Parent)
        {
            if (File.Exists(Path.Combine(folder.FullName, "IndexLedger.sln")))
                return folder.FullName;
        }

        return Environment.CurrentDirectory;
    }
}
