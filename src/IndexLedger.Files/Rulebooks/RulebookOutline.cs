using IndexLedger.Engine.Rulebooks;
using IndexLedger.Engine.Scoring;

namespace IndexLedger.Files.Rulebooks;

/// <summary>
/// A stored rulebook for someone who does not read YAML. Nothing is left out but switches that are off.
/// </summary>
public static class RulebookOutline
{
    private static readonly OrderedDictionary<string, string> HeadingsByKey = new()
    {
        ["take_over"] = "How it was taken over",
        ["derived"] = "Derivation",
        ["schedule"] = "When it is reviewed",
        ["universe_screens"] = "Who is in the universe",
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
        var document = YamlReader.Parse(text, RulebookFile.NoFile);
        var sections = ListSections(document, generalHeading: "The index", headingSuffix: "");
        if (document["versions"] is not ListNode versions)
            return sections;

        foreach (var version in versions.Items.OfType<MapNode>())
        {
            string from = Describe(version["from"]);
            sections.AddRange(ListSections(version, generalHeading: "Changes", headingSuffix: $" from {from}"));
        }
        return sections;
    }

    /// <param name="generalHeading">For the keys that have no heading of their own.</param>
    private static List<OutlineSection> ListSections(MapNode rules, string generalHeading, string headingSuffix)
    {
        var generalRules = new MapNode(rules.Origin, rules.Entries.Where(entry => IsGeneral(entry.Key)));
        List<OutlineSection> sections = [new OutlineSection(generalHeading + headingSuffix, ListLines(generalRules))];
        foreach (var (key, heading) in HeadingsByKey)
            sections.Add(new OutlineSection(heading + headingSuffix, ListLines(rules[key])));
        return sections.FindAll(section => section.Lines.Count > 0);
    }

    private static List<OutlineLine> ListLines(Node? node) =>
        node switch
        {
            ListNode steps => ListSteps(steps),
            MapNode settings => ListSettings(settings),
            _ => [],
        };

    private static List<OutlineLine> ListSteps(ListNode steps)
    {
        List<OutlineLine> lines = [];
        foreach (var (name, settings) in steps.Items.OfType<MapNode>().SelectMany(step => step.Entries))
            lines.Add(new OutlineLine(WithSpaces(name), Rules.PurposeOf(name), Describe(settings)));
        return lines;
    }

    private static List<OutlineLine> ListSettings(MapNode settings)
    {
        List<OutlineLine> lines = [];
        foreach (var (key, value) in settings.Entries)
        {
            if (IsSet(value))
                lines.Add(new OutlineLine(WithSpaces(key), Purpose: null, Describe(value)));
        }
        return lines;
    }

    private static string Describe(Node? node) =>
        node switch
        {
            TextNode { Text: "true" } => "yes",
            TextNode text => WithSpaces(text.Text),
            ListNode list => DescribeList(list),
            MapNode map => DescribeMap(map),
            _ => "",
        };

    private static string DescribeList(ListNode list)
    {
        bool holdsSteps = list.Items.Exists(item => item is MapNode);
        return string.Join(holdsSteps ? "; then " : ", ", list.Items.Select(Describe));
    }

    private static string DescribeMap(MapNode map)
    {
        var settings = map.Entries.Where(entry => IsSet(entry.Value));
        return string.Join(" · ", settings.Select(entry => DescribeSetting(WithSpaces(entry.Key), entry.Value)));
    }

    private static string DescribeSetting(string term, Node value) =>
        value switch
        {
            TextNode { Text: "true" } => term,
            TextNode formula when term == Formula.ExpressionKey => $"{term}: {formula.Text}",
            MapNode => $"{term} ({Describe(value)})",
            _ => $"{term}: {Describe(value)}",
        };

    private static bool IsGeneral(string key) => !HeadingsByKey.ContainsKey(key) && key is not ("versions" or "from");

    private static bool IsSet(Node value) => value is not (TextNode { Text: "false" or "" } or ListNode { Items: [] });

    private static string WithSpaces(string name) => name.Replace('_', ' ');
}
