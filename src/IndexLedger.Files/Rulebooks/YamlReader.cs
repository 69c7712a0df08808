using IndexLedger.Engine.Rulebooks;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace IndexLedger.Files.Rulebooks;

/// <summary>Reads YAML text into a rulebook's tree, in which each node knows its line.</summary>
internal sealed class YamlReader
{
    public const int MostCharacters = 1_000_000;
    private const int MostDepth = 32;

    private readonly Parser parser;
    private readonly string file;

    private YamlReader(string text, string file)
    {
        parser = new Parser(new StringReader(text));
        this.file = file;
    }

    /// <summary>Where the parser stands.</summary>
    private Origin CurrentOrigin => new(file, parser.Current?.Start.Line ?? 0);

    public static MapNode Parse(string text, string file)
    {
        RefuseUnlessText(text, file);
        var reader = new YamlReader(text, file);
        try
        {
            return reader.ReadDocument();
        }
        catch (YamlException error)
        {
            throw new RulebookException(new Origin(file, error.Start.Line), $"This is not valid YAML. {error.Message}");
        }
        catch (InvalidOperationException)
        {
            const string message = "This is not valid YAML. Is a bracket or a quote left open?";
            throw new RulebookException(reader.CurrentOrigin, message);
        }
    }

    /// <summary>Whether YAML takes the text for null, unless it is quoted.</summary>
    public static bool SpellsNull(string text) => text is "~" or "null";

    private static void RefuseUnlessText(string text, string file)
    {
        if (text.Length > MostCharacters)
        {
            var wholeFile = new Origin(file, Line: 0);
            throw new RulebookException(wholeFile, $"A rulebook may have at most {MostCharacters:N0} characters.");
        }
        int firstZero = text.IndexOf('\0');
        if (firstZero >= 0)
        {
            int line = text.AsSpan(0, firstZero).Count('\n') + 1;
            throw new RulebookException(new Origin(file, line), "This is not a text file. Save it as UTF-8.");
        }
    }

    private MapNode ReadDocument()
    {
        parser.Consume<StreamStart>();
        bool hasDocument = parser.TryConsume<DocumentStart>(out _);
        var root = hasDocument ? ReadNode(depth: 0) : null;
        if (root is not MapNode document)
        {
            throw new RulebookException(
                new Origin(file, Line: 1),
                "A rulebook is a mapping of keys to values, such as 'extends: equal-weight'."
            );
        }

        parser.Consume<DocumentEnd>();
        if (parser.TryConsume<DocumentStart>(out var second))
        {
            var origin = new Origin(file, second.Start.Line);
            throw new RulebookException(origin, "A second document starts here. A file holds one rulebook.");
        }
        return document;
    }

    private Node ReadNode(int depth)
    {
        var origin = CurrentOrigin;
        if (depth > MostDepth)
            throw new RulebookException(origin, $"A rulebook may nest at most {MostDepth} levels deep.");
        if (parser.TryConsume<Scalar>(out var scalar))
            return ToText(scalar, origin);
        if (parser.TryConsume<SequenceStart>(out _))
            return ReadList(origin, depth);
        if (parser.TryConsume<MappingStart>(out _))
            return ReadMap(origin, depth);
        throw new RulebookException(origin, "YAML aliases are not read. Use parameters, extends or use instead.");
    }

    private ListNode ReadList(Origin origin, int depth)
    {
        var list = new ListNode(origin, items: []);
        while (!parser.TryConsume<SequenceEnd>(out _))
            list.Items.Add(ReadNode(depth + 1));
        return list;
    }

    private MapNode ReadMap(Origin origin, int depth)
    {
        var map = new MapNode(origin);
        while (!parser.TryConsume<MappingEnd>(out _))
        {
            if (ReadNode(depth + 1) is not TextNode key)
                throw new RulebookException(origin, "A key must be plain text.");
            var value = MoveToLineOfKey(ReadNode(depth + 1), key);
            if (!map.Entries.TryAdd(key.Text, value))
                throw new RulebookException(key.Origin, $"The key '{key.Text}' is given twice.");
        }
        return map;
    }

    private static TextNode ToText(Scalar scalar, Origin origin)
    {
        if (scalar.Value.Any(letter => char.IsControl(letter) && letter is not ('\n' or '\t')))
            throw new RulebookException(origin, "This value holds a control character.");
        bool isNull = scalar.Style == ScalarStyle.Plain && SpellsNull(scalar.Value);
        return new TextNode(origin, isNull ? "" : scalar.Value);
    }

    /// <summary>A mistake about a key is reported on the key's line, which a nested block starts below.</summary>
    private static Node MoveToLineOfKey(Node value, TextNode key) =>
        value switch
        {
            MapNode map => new MapNode(key.Origin, map.Entries),
            ListNode list => new ListNode(key.Origin, list.Items),
            _ => value,
        };
}
