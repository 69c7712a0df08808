using IndexLedger.Engine.Rulebooks;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace IndexLedger.Files.Rulebooks;

/// <summary>Writes a rulebook's tree as the YAML that the ledger stores.</summary>
internal static class YamlWriter
{
    /// <summary>The settings of a step lie this deep: within the document, a section and the step.</summary>
    private const int LeastDepthForOneLine = 3;

    public static string Write(MapNode document)
    {
        using var text = new StringWriter { NewLine = "\n" };
        var settings = new EmitterSettings(
            bestIndent: 2,
            bestWidth: 120,
            isCanonical: false,
            maxSimpleKeyLength: 1024,
            indentSequences: true,
            newLine: "\n"
        );
        var emitter = new Emitter(text, settings);
        emitter.Emit(new StreamStart());
        emitter.Emit(new DocumentStart());
        EmitMap(emitter, document, depth: 0);
        emitter.Emit(new DocumentEnd(isImplicit: true));
        emitter.Emit(new StreamEnd());
        return text.ToString();
    }

    private static void EmitNode(Emitter emitter, Node node, int depth)
    {
        switch (node)
        {
            case TextNode text:
                EmitText(emitter, text.Text);
                break;
            case ListNode list:
                EmitList(emitter, list, depth);
                break;
            case MapNode map:
                EmitMap(emitter, map, depth);
                break;
        }
    }

    private static void EmitText(Emitter emitter, string text)
    {
        var style = YamlReader.SpellsNull(text) ? ScalarStyle.SingleQuoted : ScalarStyle.Any;
        emitter.Emit(
            new Scalar(AnchorName.Empty, TagName.Empty, text, style, isPlainImplicit: true, isQuotedImplicit: true)
        );
    }

    private static void EmitList(Emitter emitter, ListNode list, int depth)
    {
        var style = IsFlat(list) ? SequenceStyle.Flow : SequenceStyle.Block;
        emitter.Emit(new SequenceStart(AnchorName.Empty, TagName.Empty, isImplicit: true, style));
        foreach (var item in list.Items)
            EmitNode(emitter, item, depth + 1);
        emitter.Emit(new SequenceEnd());
    }

    private static void EmitMap(Emitter emitter, MapNode map, int depth)
    {
        bool goesOnOneLine = depth >= LeastDepthForOneLine && map.Entries.Values.All(IsFlat);
        var style = goesOnOneLine ? MappingStyle.Flow : MappingStyle.Block;
        emitter.Emit(new MappingStart(AnchorName.Empty, TagName.Empty, isImplicit: true, style));
        foreach (var (key, value) in map.Entries)
        {
            emitter.Emit(new Scalar(key));
            EmitNode(emitter, value, depth + 1);
        }
        emitter.Emit(new MappingEnd());
    }

    /// <summary>Whether it is a text or a list of texts.</summary>
    private static bool IsFlat(Node node) =>
        node is ListNode list ? list.Items.All(item => item is TextNode) : node is TextNode;
}
