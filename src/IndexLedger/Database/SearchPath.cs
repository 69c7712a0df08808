namespace IndexLedger.Database;

/// <summary>Finds programs on PATH. Unlike <c>Process.Start</c>, it never looks in the current folder.</summary>
internal static class SearchPath
{
    public static IEnumerable<string> Folders =>
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Where(Path.IsPathFullyQualified);

    public static string? Find(string fileName) =>
        Folders
            .Concat(OperatingSystem.IsWindows() ? [] : ["/usr/bin", "/bin"])
            .Select(folder => Path.Combine(folder, fileName))
            .FirstOrDefault(File.Exists);
}
