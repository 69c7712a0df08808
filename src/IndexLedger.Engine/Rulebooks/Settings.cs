using System.Globalization;
using IndexLedger.Engine.Market;
using IndexLedger.Engine.Reviews;

namespace IndexLedger.Engine.Rulebooks;

/// <summary>
/// Reads one mapping of a rulebook. A mistake is noted and a stand-in returned, so that one pass finds them all.
/// A default is written into the mapping, so that the stored rulebook means the same in every later release.
/// </summary>
internal sealed class Settings
{
    private readonly MapNode node;
    private readonly string what;
    private readonly List<string> known = [];

    private Settings(MapNode node, string what, Binding binding) =>
        (this.node, this.what, Binding) = (node, what, binding);

    public Binding Binding { get; }

    /// <summary>Reads <paramref name="source"/>, then reports each key that <paramref name="read"/> did not ask for.</summary>
    public static T Read<T>(Node source, string what, Binding binding, Func<Settings, T> read)
    {
        if (source is not MapNode map)
        {
            binding.Problems.Add(new(source.Origin, $"{what} must be a mapping of keys to values."));
            return read(new(new(source.Origin), what, new([])));
        }
        var settings = new Settings(map, what, binding);
        var result = read(settings);
        foreach (var (key, value) in map.Entries.Where(entry => !settings.known.Contains(entry.Key)))
            binding.Problems.Add(new(value.Origin, $"{what} has no key '{key}'. {Choices(settings.known.Distinct())}"));
        return result;
    }

    public static string Choices(IEnumerable<string> choices) =>
        string.Join(", ", choices) is { Length: > 0 } list ? $"Valid choices: {list}." : "It takes none.";

    public Node? Find(string key)
    {
        known.Add(key);
        return node[key];
    }

    public void Problem(string key, string message) => Binding.Problems.Add(new((node[key] ?? node).Origin, message));

    public string? OptionalText(string key) => Find(key) is { } found ? TextOf(found, key) : null;

    public string Text(string key, string? fallback = null) =>
        Require(key, fallback) is { } found ? TextOf(found, key) ?? "" : "";

    /// <summary>A list of texts; a single text is a list of one.</summary>
    public string[] Texts(string key) => [.. Items(key).Select(item => TextOf(item, key)).OfType<string>()];

    public decimal Exact(string key, decimal? fallback = null, decimal min = -1e20m, decimal max = 1e20m) =>
        Require(key, fallback?.ToString()) is { } found ? NumberOf(found, key, min, max) : Math.Clamp(1, min, max);

    public double Number(string key, decimal? fallback = null, decimal min = -1e20m, decimal max = 1e20m) =>
        (double)Exact(key, fallback, min, max);

    public double? OptionalNumber(string key, decimal min = -1e20m, decimal max = 1e20m) =>
        Find(key) is null ? null : Number(key, null, min, max);

    /// <summary>Above zero and at most one, written as 0.05 or 5%.</summary>
    public double Fraction(string key, decimal? fallback = null) => Number(key, fallback, 1e-12m, 1);

    public double? OptionalFraction(string key) => Find(key) is null ? null : Fraction(key);

    public int Count(string key, int? fallback = null, int min = 1, int max = 1_000_000)
    {
        decimal count = Exact(key, fallback, min, max);
        if (count != decimal.Truncate(count))
            Problem(key, $"{key} must be a whole number, not {count}.");
        return (int)count;
    }

    public int? OptionalCount(string key, int min = 1, int max = 1_000_000) =>
        Find(key) is null ? null : Count(key, null, min, max);

    public bool Flag(string key, bool fallback = false) =>
        OneOf(key, ["true", "false"], fallback ? "true" : "false") == "true";

    public T Choice<T>(string key, T? fallback = null)
        where T : struct, Enum =>
        Words.Parse<T>(OneOf(key, Words.NamesOf<T>(), fallback is { } value ? Words.Name(value) : null)) ?? default;

    public string OneOf(string key, IReadOnlyCollection<string> choices, string? fallback = null)
    {
        if (Require(key, fallback, Choices(choices)) is not { } found || TextOf(found, key) is not { } text)
            return "";
        if (choices.FirstOrDefault(choice => choice.Equals(text, StringComparison.OrdinalIgnoreCase)) is { } chosen)
            return chosen;
        Problem(key, $"{key} cannot be '{text}'. {Choices(choices)}");
        return "";
    }

    public LocalDate? OptionalDate(string key) => OptionalText(key) is { } text ? DateOf(text, key) : null;

    public LocalDate? DateOf(string text, string key)
    {
        if (Dates.TryParse(text) is { } date)
            return date;
        Problem(key, $"'{text}' is not a date. Write it as 2021-03-19.");
        return null;
    }

    public string? OptionalCurrency(string key) => OptionalText(key) is { } text ? CurrencyOf(text, key) : null;

    public string CurrencyOf(string text, string key)
    {
        if (Currencies.Parse(text) is { } code)
            return code;
        Problem(key, $"'{text}' is not a currency. Use a three-letter code such as USD.");
        return text;
    }

    /// <summary>The name of a value that candidates have: built in, imported, or made by an earlier step.</summary>
    public string Value(string key, string? fallback = null, bool required = true) =>
        Refer(Text(key, fallback), key, required);

    public string? OptionalValue(string key) => Find(key) is null ? null : Value(key);

    public string[] Values(string key, bool required = true)
    {
        if (Require(key, null) is ListNode { Items.Count: 0 })
            Problem(key, $"{key} names no value.");
        return [.. Texts(key).Select(name => Refer(name, key, required))];
    }

    /// <summary>A mapping of value names to weights above zero.</summary>
    public (string Value, double Weight)[] WeightedValues(string key) => Section(key, weights =>
        {
            if (weights.node.Entries.Count == 0)
                Problem(key, $"{key} names no value.");
            return weights
                .Keys.Select(name => (weights.Refer(name, name), weights.Number(name, min: 1e-12m)))
                .ToArray();
        });

    /// <summary>The name under which a step keeps the value that it makes. Read it after the values that the step reads.</summary>
    public string Defines(string fallback)
    {
        string name = Text("as", fallback);
        if (name.Contains('.') || CandidateValues.IsBuiltIn(name))
            Problem("as", $"'{name}' is reserved. Choose a name with no dot that is not built in.");
        Binding.Defined.Add(name);
        return name;
    }

    public IReadOnlyList<string> Keys => [.. node.Entries.Keys];

    /// <summary>A nested mapping; an absent one reads as empty.</summary>
    public T Section<T>(string key, Func<Settings, T> read) =>
        Read(Find(key) ?? (node.Entries[key] = new MapNode(node.Origin)), key, Binding, read);

    public T? OptionalSection<T>(string key, Func<Settings, T> read)
        where T : class => Find(key) is null ? null : Section(key, read);

    public T[] Sections<T>(string key, Func<Settings, T> read) =>
        [.. Items(key).Select(item => Read(item, $"an entry of {key}", Binding, read))];

    private List<Node> Items(string key) =>
        Find(key) switch
        {
            null => [],
            ListNode list => list.Items,
            var one => [one],
        };

    private string Refer(string name, string key, bool required = true)
    {
        if (name.Length > 0 && !CandidateValues.Bind(name, Binding, required))
        {
            Problem(
                key,
                $"There is no value '{name}' at this step. {Choices(Binding.Defined.Distinct().Concat(CandidateValues.Names))}"
            );
        }

        return name;
    }

    private Node? Require(string key, string? fallback, string hint = "")
    {
        if (Find(key) is { } found)
            return found;
        if (fallback is not null)
            return node.Entries[key] = new TextNode(node.Origin, fallback);
        Problem(key, $"{what} needs the key '{key}'. {hint}".TrimEnd());
        return null;
    }

    private string? TextOf(Node found, string key)
    {
        if (found is TextNode { Text.Length: > 0 } text)
            return text.Text;
        Binding.Problems.Add(
            new(
                found.Origin,
                found is TextNode
                    ? $"{key} is empty. Give it a value or leave it out."
                    : $"{key} takes a single value here."
            )
        );
        return null;
    }

    private decimal NumberOf(Node found, string key, decimal min, decimal max)
    {
        if (TextOf(found, key) is not { } text)
            return Math.Clamp(1, min, max);
        if (
            !decimal.TryParse(
                text.TrimEnd('%').Replace("_", ""),
                NumberStyles.Float,
                CultureInfo.InvariantCulture,
                out decimal number
            )
        )
        {
            Problem(key, $"{key} must be a number such as 50, 0.05, 5% or 2_000_000, not '{text}'.");
            return Math.Clamp(1, min, max);
        }
        if (text.EndsWith('%'))
            number /= 100;
        if (number < min)
            Problem(key, $"{key} must be {(min == 1e-12m ? "above 0" : $"at least {min}")}, not {text}.");
        if (number > max)
            Problem(key, $"{key} must be at most {max}, not {text}." + (max == 1 ? " For a percentage, add %." : ""));
        return Math.Clamp(number, min, max);
    }
}
