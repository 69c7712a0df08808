using IndexLedger.Engine.Rulebooks;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace IndexLedger.Files.Rulebooks;

/// <summary>Between YAML text and rulebook trees.</summary>
internal static class Yaml
{
    public const int MostCharacters = 1_000_000;
    private const int MostDepth = 32;

    public static MapNode Parse(string text, string file)
    {
        if (text.Length > MostCharacters)
            throw new RulebookException(new(file, 0), $"A rulebook may have at most {MostCharacters:N0} characters.");
        if (text.AsSpan().IndexOf('\0') is >= 0 and var at)
        {
            throw new RulebookException(
                new(file, text.AsSpan(0, at).Count('\n') + 1),
                "This is not a text file. Save it as UTF-8."
            );
        }

        var parser = new Parser(new StringReader(text));
        try
        {
            parser.Consume<StreamStart>();
            if (!parser.TryConsume<DocumentStart>(out _) || Read(parser, file, 0) is not MapNode document)
            {
                throw new RulebookException(
                    new(file, 1),
                    "A rulebook is a mapping of keys to values, such as 'extends: equal-weight'."
                );
            }

            parser.Consume<DocumentEnd>();
            return parser.TryConsume<DocumentStart>(out var second)
                ? throw new RulebookException(
                    new(file, second.Start.Line),
                    "A second document starts here. A file holds one rulebook."
                )
                : document;
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException)
        {
            throw new RulebookException(
                new(file, (error as YamlException)?.Start.Line ?? parser.Current?.Start.Line ?? 0),
                $"This is not valid YAML. {(error is YamlException ? error.Message : "Is a bracket or a quote left open?")}"
            );
        }
    }

    public static string Write(MapNode document)
    {
        using var text = new StringWriter { NewLine = "\n" };
        var emitter = new Emitter(text, new EmitterSettings(2, 120, false, 1024, indentSequences: true, newLine: "\n"));
        emitter.Emit(new StreamStart());
        emitter.Emit(new DocumentStart());
        Emit(emitter, document, 0);
        emitter.Emit(new DocumentEnd(isImplicit: true));
        emitter.Emit(new StreamEnd());
        return text.ToString();
    }

    private static Node Read(Parser parser, string file, int depth)
    {
        var origin = new Origin(file, parser.Current?.Start.Line ?? 0);
        if (depth > MostDepth)
            throw new RulebookException(origin, $"A rulebook may nest at most {MostDepth} levels deep.");
        if (parser.TryConsume<Scalar>(out var scalar))
        {
            if (scalar.Value.Any(letter => char.IsControl(letter) && letter is not ('\n' or '\t')))
                throw new RulebookException(origin, "This value holds a control character.");
            return new TextNode(
                origin,
                scalar is { Style: ScalarStyle.Plain, Value: "~" or "null" } ? "" : scalar.Value
            );
        }
        if (parser.TryConsume<SequenceStart>(out _))
        {
            var list = new ListNode(origin, []);
            while (!parser.TryConsume<SequenceEnd>(out _))
                list.Items.Add(Read(parser, file, depth + 1));
            return list;
        }
        if (!parser.TryConsume<MappingStart>(out _))
            throw new RulebookException(origin, "YAML aliases are not read. Use parameters, extends or use instead.");

        var map = new MapNode(origin);
        while (!parser.TryConsume<MappingEnd>(out _))
        {
            if (Read(parser, file, depth + 1) is not TextNode key)
                throw new RulebookException(origin, "A key must be plain text.");
            // A mistake about a key is reported on the key's line, which a nested block starts below.
            var value = Read(parser, file, depth + 1) switch
            {
                MapNode nested => new MapNode(key.Origin, nested.Entries),
                ListNode nested => new ListNode(key.Origin, nested.Items),
                var other => other,
            };
            if (!map.Entries.TryAdd(key.Text, value))
                throw new RulebookException(key.Origin, $"The key '{key.Text}' is given twice.");
        }
        return map;
    }

    private static void Emit(Emitter emitter, Node node, int depth)
    {
        switch (node)
        {
            case TextNode text:
                emitter.Emit(
                    new Scalar(
                        null,
                        null,
                        text.Text,
                        text.Text is "~" or "null" ? ScalarStyle.SingleQuoted : ScalarStyle.Any,
                        true,
                        true
                    )
                );
                break;
            case ListNode list:
                emitter.Emit(
                    new SequenceStart(
                        null,
                        null,
                        true,
                        list.Items.All(item => item is TextNode) ? SequenceStyle.Flow : SequenceStyle.Block
                    )
                );
                foreach (var item in list.Items)
                    Emit(emitter, item, depth + 1);
                emitter.Emit(new SequenceEnd());
                break;
            case MapNode map:
                bool isFlat =
                    depth > 2
                    && map.Entries.Values.All(value =>
                        value is TextNode || (value is ListNode list && list.Items.All(item => item is TextNode))
                    );
                emitter.Emit(new MappingStart(null, null, true, isFlat ? MappingStyle.Flow : MappingStyle.Block));
                foreach (var (key, value) in map.Entries)
                {
                    emitter.Emit(new Scalar(key));
                    Emit(emitter, value, depth + 1);
                }
                emitter.Emit(new MappingEnd());
                break;
        }
    }
}
