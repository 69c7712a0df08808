namespace IndexLedger.Tests.Architecture;

/// <summary>A C# file of the product that is not generated.</summary>
/// <param name="Path">From its project's folder.</param>
internal sealed record SourceFile(string Path, string Text)
{
    public string[] Folders => Path.Split(System.IO.Path.DirectorySeparatorChar)[..^1];

    public static IEnumerable<SourceFile> In(string project)
    {
        string root = System.IO.Path.Combine(SharedData.Repository, "src", project);
        foreach (string path in Directory.EnumerateFiles(root, "*.cs", SearchOption.AllDirectories))
        {
            var file = new SourceFile(System.IO.Path.GetRelativePath(root, path), File.ReadAllText(path));
            if (file.Folders is not ["bin" or "obj" or "Generated", ..])
                yield return file;
        }
    }
}
