namespace IndexLedger.Engine.Rulebooks;

/// <summary>Where a part of a rulebook was written.</summary>
public sealed record Origin(string File, long Line)
{
    public override string ToString() => Line > 0 ? $"{File}:{Line}" : File;
}

/// <summary>A rulebook as a tree of text, apart from any file format.</summary>
public abstract class Node(Origin origin)
{
    public Origin Origin => origin;
}

public sealed class TextNode(Origin origin, string text) : Node(origin)
{
    public string Text => text;
}

public sealed class ListNode(Origin origin, IEnumerable<Node> items) : Node(origin)
{
    public List<Node> Items { get; } = [.. items];
}

public sealed class MapNode(Origin origin, IEnumerable<KeyValuePair<string, Node>>? entries = null) : Node(origin)
{
    public OrderedDictionary<string, Node> Entries { get; } = new(entries ?? []);

    public Node? this[string key] => Entries.GetValueOrDefault(key);
}
