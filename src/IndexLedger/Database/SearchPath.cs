namespace IndexLedger.Database;

/// <summary>Finds programs on PATH. Unlike <c>Process.Start</c>, it never looks in the current folder.</summary>
internal static class SearchPath
{
    public static IEnumerable<string> Folders
    {
        get
        {
            string path = Environment.GetEnvironmentVariable("PATH") ?? "";
            return path.Split(Path.PathSeparator).Where(Path.IsPathFullyQualified);
        }
    }

    public static string? Find(string fileName)
    {
        string[] systemFolders = OperatingSystem.IsWindows() ? [] : ["/usr/bin", "/bin"];
        var candidates = Folders.Concat(systemFolders).Select(folder => Path.Combine(folder, fileName));
        return candidates.FirstOrDefault(File.Exists);
    }
}
