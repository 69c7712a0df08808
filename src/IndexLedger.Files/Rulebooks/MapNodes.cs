using IndexLedger.Engine.Rulebooks;

namespace IndexLedger.Files.Rulebooks;

internal static class MapNodes
{
    /// <summary>The entries of both. A key that both have keeps its place, and takes the changed value.</summary>
    public static MapNode Merge(MapNode inherited, MapNode changes)
    {
        var merged = new MapNode(changes.Origin, inherited.Entries);
        foreach (var (key, value) in changes.Entries)
            merged.Entries[key] = value;
        return merged;
    }
}
