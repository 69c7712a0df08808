using IndexLedger.Engine.Rulebooks;

namespace IndexLedger.Files.Rulebooks;

/// <summary>Flattens a rulebook into one tree that stands alone: no extends, use, inherited, parameters or named treatments.</summary>
/// <param name="mayReadFiles">False for an uploaded rulebook, which may refer to shipped ones only.</param>
internal sealed class Composer(bool mayReadFiles)
{
    private const string Inherited = "inherited";
    private const int MostFiles = 64;
    private const int MostNodes = 100_000;

    // Keys whose value may name a shipped file, in the folder of the same name; and the one used where none is named.
    private static readonly Dictionary<string, string> Presets = new()
    {
        ["corporate_actions"] = "sp",
        ["recalculation"] = "committee",
    };

    // These describe one index, and would be wrong for any other built on its rules.
    private static readonly string[] NotInherited = ["name", "description", "tickers"];

    private readonly List<string> reading = [];
    private int filesRead;
    private int nodesMade;

    public MapNode Compose(string reference, Origin from) => Finish(Load(reference, from));

    public MapNode ComposeText(string text, string file) => Finish(Extend(Yaml.Parse(text, file)));

    private MapNode Load(string reference, Origin from)
    {
        var (file, text) = Find(reference, from);
        if (reading.Contains(file))
        {
            throw new RulebookException(
                from,
                $"Rulebooks refer to each other in a circle: {string.Join(" → ", reading.Append(file))}."
            );
        }

        if (++filesRead > MostFiles)
            throw new RulebookException(from, $"A rulebook may draw on at most {MostFiles} files.");
        reading.Add(file);
        var document = Extend(Yaml.Parse(text, file));
        reading.Remove(file);
        return document;
    }

    private (string File, string Text) Find(string reference, Origin from)
    {
        if (
            (
                ShippedFiles.Find(ShippedFiles.Rulebooks, reference) ?? ShippedFiles.Find(ShippedFiles.Bases, reference)
            ) is
            { } shipped
        )
        {
            return (reference, shipped);
        }

        string path = Path.Combine(from.Line > 0 ? Path.GetDirectoryName(from.File) ?? "" : "", reference);
        if (mayReadFiles && File.Exists(path))
            return (path, TextFiles.ReadAll(path, Yaml.MostCharacters));
        throw new RulebookException(
            from,
            $"There is no shipped rulebook{(mayReadFiles ? " or file" : "")} '{reference}'. "
                + $"Valid choices: {string.Join(", ", ShippedFiles.Names(ShippedFiles.Rulebooks))}{(mayReadFiles ? ", or the path of a YAML file" : "")}."
        );
    }

    private MapNode Extend(MapNode document)
    {
        if (!document.Entries.Remove("extends", out var parentName))
            return Overlay(new(document.Origin), document);
        if (parentName is not TextNode name)
            throw new RulebookException(parentName.Origin, "extends takes one rulebook's name or one file's path.");
        var parent = Load(name.Text, name.Origin);
        foreach (string key in NotInherited)
            parent.Entries.Remove(key);
        return Overlay(parent, document);
    }

    /// <summary>The keys of <paramref name="child"/> over those of <paramref name="parent"/>. Mappings merge; lists of steps replace.</summary>
    private MapNode Overlay(MapNode parent, MapNode child)
    {
        var merged = new MapNode(
            child.Origin,
            NotInherited.Where(child.Entries.ContainsKey).Select(key => KeyValuePair.Create(key, child.Entries[key]))
        );
        foreach (var (key, value) in parent.Entries)
            merged.Entries.TryAdd(key, value);
        foreach (var (key, value) in child.Entries)
        {
            if (Rules.Sections.Contains(key))
            {
                merged.Entries[key] = Steps(key, value, parent[key]);
            }
            else if (Presets.TryGetValue(key, out string? usual))
            {
                merged.Entries[key] = Preset(
                    key,
                    value,
                    parent[key] as MapNode ?? Shipped(key, new(value.Origin, usual))
                );
            }
            else if (key == "schedule" && value is TextNode { Text: "none" })
            {
                merged.Entries.Remove(key);
            }
            else if (key == "schedule" && Used(value, key) is { } used)
            {
                merged.Entries[key] = used;
            }
            else
            {
                merged.Entries[key] =
                    parent[key] is MapNode under && value is MapNode over ? Merge(under, over) : value;
            }
        }
        return merged;
    }

    private ListNode Steps(string section, Node value, Node? inherited) =>
        new(
            value.Origin,
            ItemsOf(value)
                .SelectMany(item =>
                    item is TextNode { Text: Inherited } ? ItemsOf(inherited)
                    : Used(item, section) is { } used ? ItemsOf(used)
                    : [item]
                )
                .Select(Counted)
        );

    /// <summary>For <c>use: NAME</c>, that rulebook's own value of <paramref name="key"/>.</summary>
    private Node? Used(Node node, string key) =>
        node is MapNode { Entries.Count: 1 } map && map["use"] is TextNode name
            ? Compose(name.Text, name.Origin)[key]
                ?? throw new RulebookException(name.Origin, $"The rulebook {name.Text} has no {key} to use.")
            : null;

    private static Node Preset(string key, Node value, MapNode inherited)
    {
        if (value is TextNode name)
            return Shipped(key, name);
        if (value is not MapNode cells)
            return value;
        var changes = new MapNode(cells.Origin, cells.Entries.Where(entry => entry.Key != "extends"));
        var under = cells["extends"] is TextNode named ? Shipped(key, named) : inherited;
        // One that is written out in full keeps its order, so that a resolved rulebook resolves to itself.
        return under.Entries.Keys.All(changes.Entries.ContainsKey) ? changes : Merge(under, changes);
    }

    private static MapNode Shipped(string key, TextNode name) =>
        ShippedFiles.Find(key, name.Text) is { } text
            ? Yaml.Parse(text, $"{key}/{name.Text}")
            : throw new RulebookException(
                name.Origin,
                $"{key} cannot be '{name.Text}'. Valid choices: {string.Join(", ", ShippedFiles.Names(key))}."
            );

    private static MapNode Merge(MapNode under, MapNode over)
    {
        var merged = new MapNode(over.Origin, under.Entries);
        foreach (var (key, value) in over.Entries)
            merged.Entries[key] = value;
        return merged;
    }

    private MapNode Finish(MapNode document)
    {
        foreach (
            var (key, usual) in Presets.Where(preset =>
                document["derived"] is null || preset.Key != "corporate_actions"
            )
        )
        {
            document.Entries.TryAdd(key, Shipped(key, new(document.Origin, usual)));
        }

        if (document["versions"] is ListNode versions)
        {
            // Each version is written against the one before it, as a rulebook is against the one that it extends.
            var current = new MapNode(document.Origin, document.Entries);
            document.Entries["versions"] = new ListNode(
                versions.Origin,
                versions.Items.Select(item =>
                {
                    if (item is not MapNode version)
                        return item;
                    current = Overlay(current, version);
                    return new MapNode(
                        version.Origin,
                        version.Entries.Select(entry =>
                            KeyValuePair.Create(entry.Key, current[entry.Key] ?? entry.Value)
                        )
                    );
                })
            );
        }
        document.Entries.Remove("parameters", out var parameters);
        if (parameters is not (null or MapNode))
            throw new RulebookException(parameters.Origin, "parameters must be a mapping of names to values.");

        var values = parameters as MapNode ?? new(document.Origin);
        HashSet<string> used = [];
        var resolved = (MapNode)Substitute(document, values, used);
        // A misspelt parameter would silently leave the inherited value in force.
        foreach (
            var (name, value) in values.Entries.Where(entry =>
                !used.Contains(entry.Key) && ShippedFiles.Find(ShippedFiles.Bases, entry.Value.Origin.File) is null
            )
        )
        {
            if (ShippedFiles.Find(ShippedFiles.Rulebooks, value.Origin.File) is null)
            {
                throw new RulebookException(
                    value.Origin,
                    $"Nothing uses the parameter '{name}'. Valid choices: {(used.Count > 0 ? string.Join(", ", used.Order()) : "none")}."
                );
            }
        }
        return resolved;
    }

    private Node Substitute(Node node, MapNode parameters, HashSet<string> used) =>
        Counted(node) switch
        {
            TextNode { Text: ['$', >= 'a' and <= 'z', ..] } text when !text.Text.Contains(' ') => Parameter(
                text,
                parameters,
                used
            ),
            // A parameter that is a list is spliced into the list that names it.
            ListNode list => new ListNode(
                list.Origin,
                list.Items.SelectMany(item =>
                    Substitute(item, parameters, used) is var value && value is ListNode spliced && item is TextNode
                        ? spliced.Items
                        : [value]
                )
            ),
            MapNode map => new MapNode(
                map.Origin,
                map.Entries.Select(entry => KeyValuePair.Create(entry.Key, Substitute(entry.Value, parameters, used)))
            ),
            _ => node,
        };

    private Node Parameter(TextNode reference, MapNode parameters, HashSet<string> used)
    {
        used.Add(reference.Text[1..]);
        return parameters[reference.Text[1..]] is { } value
            ? Substitute(value, new(value.Origin), used)
            : throw new RulebookException(
                reference.Origin,
                $"There is no parameter {reference.Text}. Valid choices: "
                    + $"{(parameters.Entries.Count > 0 ? string.Join(", ", parameters.Entries.Keys.Select(name => $"${name}")) : "none")}."
            );
    }

    private Node Counted(Node node) =>
        ++nodesMade <= MostNodes
            ? node
            : throw new RulebookException(node.Origin, $"A rulebook may unfold to at most {MostNodes:N0} values.");

    private static List<Node> ItemsOf(Node? node) =>
        node switch
        {
            null or TextNode { Text: "" } => [],
            ListNode list => list.Items,
            _ => [node],
        };
}
