using IndexLedger.Engine.Rulebooks;

namespace IndexLedger.Files.Rulebooks;

/// <summary>The keys whose value may name a shipped file, in the folder of the same name as the key.</summary>
internal static class Presets
{
    private const string CorporateActions = "corporate_actions";

    /// <summary>The file that is used where none is named.</summary>
    private static readonly Dictionary<string, string> DefaultNameByKey = new()
    {
        [CorporateActions] = "sp",
        ["recalculation"] = "committee",
    };

    public static bool ExistFor(string key) => DefaultNameByKey.ContainsKey(key);

    /// <param name="value">The name of a preset, or changes to the one that it extends or inherits.</param>
    /// <param name="inherited">The value in the rulebook that this one extends, if any.</param>
    public static Node Resolve(string key, Node value, Node? inherited)
    {
        if (value is TextNode name)
            return Load(key, name.Text, name.Origin);
        if (value is not MapNode map)
            return value;

        var changes = new MapNode(map.Origin, map.Entries.Where(entry => entry.Key != "extends"));
        var basis = FindBasis(key, map, inherited);
        // One that is written out in full keeps its order, so that a resolved rulebook resolves to itself.
        bool isWrittenInFull = basis.Entries.Keys.All(changes.Entries.ContainsKey);
        return isWrittenInFull ? changes : MapNodes.Merge(basis, changes);
    }

    public static void AddDefaults(MapNode document)
    {
        bool isDerived = document["derived"] is not null;
        foreach (var (key, name) in DefaultNameByKey)
        {
            // A derived series holds no securities.
            if (isDerived && key == CorporateActions)
                continue;
            document.Entries.TryAdd(key, Load(key, name, document.Origin));
        }
    }

    private static MapNode FindBasis(string key, MapNode map, Node? inherited)
    {
        if (map["extends"] is TextNode name)
            return Load(key, name.Text, name.Origin);
        return inherited as MapNode ?? Load(key, DefaultNameByKey[key], map.Origin);
    }

    private static MapNode Load(string key, string name, Origin namedAt)
    {
        if (ShippedFiles.Find(folder: key, name) is { } text)
            return YamlReader.Parse(text, file: $"{key}/{name}");
        string choices = string.Join(", ", ShippedFiles.ListNames(folder: key));
        throw new RulebookException(namedAt, $"{key} cannot be '{name}'. Valid choices: {choices}.");
    }
}
