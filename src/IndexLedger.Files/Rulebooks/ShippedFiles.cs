namespace IndexLedger.Files.Rulebooks;

/// <summary>The YAML files built into the program, by folder and name.</summary>
internal static class ShippedFiles
{
    public const string Rulebooks = "rulebooks";

    /// <summary>
    /// Rules that several shipped rulebooks share. They can be extended, but are no index by themselves.
    /// </summary>
    public const string Bases = "bases";

    /// <summary>A build on Windows puts backslashes in the names of resources.</summary>
    private static readonly Dictionary<string, string> ResourcesByPath = typeof(ShippedFiles)
        .Assembly.GetManifestResourceNames()
        .ToDictionary(resource => resource.Replace('\\', '/'));

    public static IEnumerable<string> ListNames(string folder)
    {
        string prefix = $"{folder}/";
        var paths = ResourcesByPath.Keys.Where(path => path.StartsWith(prefix, StringComparison.Ordinal));
        return paths.Select(path => path[prefix.Length..]).Order(StringComparer.Ordinal);
    }

    /// <returns>The file's text; null where there is none.</returns>
    public static string? Find(string folder, string name)
    {
        if (!ResourcesByPath.TryGetValue($"{folder}/{name}", out string? resource))
            return null;
        var stream = typeof(ShippedFiles).Assembly.GetManifestResourceStream(resource) ?? Stream.Null;
        using var reader = new StreamReader(stream);
        return reader.ReadToEnd();
    }

    public static string? FindRulebookOrBase(string name) => Find(Rulebooks, name) ?? Find(Bases, name);
}
