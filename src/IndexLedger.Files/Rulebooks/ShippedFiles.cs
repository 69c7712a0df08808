namespace IndexLedger.Files.Rulebooks;

/// <summary>The YAML files built into the program, by folder and name.</summary>
internal static class ShippedFiles
{
    public const string Rulebooks = "rulebooks";

    /// <summary>Rules that several shipped rulebooks share. They can be extended, but are no index by themselves.</summary>
    public const string Bases = "bases";

    private static readonly Dictionary<string, string> Resources = typeof(ShippedFiles)
        .Assembly.GetManifestResourceNames()
        .ToDictionary(name => name.Replace('\\', '/'));

    public static IEnumerable<string> Names(string folder) =>
        Resources
            .Keys.Where(key => key.StartsWith($"{folder}/", StringComparison.Ordinal))
            .Select(key => key[(folder.Length + 1)..])
            .Order(StringComparer.Ordinal);

    public static string? Find(string folder, string name)
    {
        if (!Resources.TryGetValue($"{folder}/{name}", out string? resource))
            return null;
        using var reader = new StreamReader(
            typeof(ShippedFiles).Assembly.GetManifestResourceStream(resource) ?? Stream.Null
        );
        return reader.ReadToEnd();
    }
}
