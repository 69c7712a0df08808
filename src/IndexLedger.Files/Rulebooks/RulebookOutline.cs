using IndexLedger.Engine.Rulebooks;

namespace IndexLedger.Files.Rulebooks;

/// <param name="Purpose">What a step does, in general.</param>
/// <param name="Settings">What this rulebook sets.</param>
public sealed record OutlineLine(string Term, string? Purpose, string Settings);

public sealed record OutlineSection(string Heading, IReadOnlyList<OutlineLine> Lines);

/// <summary>A stored rulebook for someone who does not read YAML. Nothing is left out but switches that are off.</summary>
public static class RulebookOutline
{
    private static readonly OrderedDictionary<string, string> Headings = new()
    {
        ["derived"] = "Derivation",
        ["schedule"] = "When it is reviewed",
        ["screens"] = "Who is eligible",
        ["score"] = "How candidates are scored",
        ["select"] = "Who is selected",
        ["weigh"] = "How they are weighted",
        ["constrain"] = "Limits on weights",
        ["between_reviews"] = "Between reviews",
        ["corporate_actions"] = "Corporate actions",
        ["recalculation"] = "When an error is found",
        ["hold"] = "When a day is held",
    };

    public static List<OutlineSection> Of(string text)
    {
        var document = Yaml.Parse(text, "rulebook");
        var versions = (document["versions"] as ListNode)?.Items.OfType<MapNode>() ?? [];
        return
        [
            .. Sections(document, "The index", ""),
            .. versions.SelectMany(version => Sections(version, "Changes", $" from {InWords(version["from"])}")),
        ];
    }

    private static IEnumerable<OutlineSection> Sections(MapNode rules, string general, string suffix) =>
        Headings
            .Select(part => new OutlineSection(part.Value + suffix, Lines(rules[part.Key])))
            .Prepend(
                new(
                    general + suffix,
                    Lines(
                        new MapNode(
                            rules.Origin,
                            rules.Entries.Where(entry =>
                                !Headings.ContainsKey(entry.Key) && entry.Key is not ("versions" or "from")
                            )
                        )
                    )
                )
            )
            .Where(section => section.Lines.Count > 0);

    private static List<OutlineLine> Lines(Node? node) =>
        node switch
        {
            ListNode steps =>
            [
                .. steps
                    .Items.OfType<MapNode>()
                    .SelectMany(step => step.Entries)
                    .Select(step => new OutlineLine(Spaced(step.Key), Rules.PurposeOf(step.Key), InWords(step.Value))),
            ],
            MapNode map =>
            [
                .. map
                    .Entries.Where(IsSet)
                    .Select(entry => new OutlineLine(Spaced(entry.Key), null, InWords(entry.Value))),
            ],
            _ => [],
        };

    private static string InWords(Node? node) =>
        node switch
        {
            TextNode { Text: "true" } => "yes",
            TextNode text => Spaced(text.Text),
            ListNode list => string.Join(
                list.Items.Exists(item => item is MapNode) ? "; then " : ", ",
                list.Items.Select(InWords)
            ),
            MapNode map => string.Join(
                " · ",
                map.Entries.Where(IsSet)
                    .Select(entry =>
                        entry.Value switch
                        {
                            TextNode { Text: "true" } => Spaced(entry.Key),
                            MapNode => $"{Spaced(entry.Key)} ({InWords(entry.Value)})",
                            _ => $"{Spaced(entry.Key)}: {InWords(entry.Value)}",
                        }
                    )
            ),
            _ => "",
        };

    private static bool IsSet(KeyValuePair<string, Node> entry) =>
        entry.Value is not (TextNode { Text: "false" or "" } or ListNode { Items: [] });

    private static string Spaced(string name) => name.Replace('_', ' ');
}
