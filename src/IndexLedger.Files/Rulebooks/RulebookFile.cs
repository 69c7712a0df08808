using IndexLedger.Engine;
using IndexLedger.Engine.Rulebooks;

namespace IndexLedger.Files.Rulebooks;

/// <summary>A checked rulebook, with the text that the ledger stores: it refers to no other file, and has every default written out.</summary>
public sealed record RulebookFile(Rulebook Rulebook, string Text)
{
    public static IEnumerable<string> ShippedNames => ShippedFiles.Names(ShippedFiles.Rulebooks);

    /// <summary>A shipped rulebook by its name, or else a file by its path.</summary>
    public static RulebookFile Load(string nameOrPath) => Of(new Composer(mayReadFiles: true).Compose(nameOrPath, new("rulebook", 0)));

    /// <summary>From text that may draw on shipped rulebooks only, never on this machine's files.</summary>
    public static RulebookFile Parse(string text, string name) => Of(new Composer(mayReadFiles: false).ComposeText(text, name));

    public static RulebookFile Shipped(string name) => Of(new Composer(mayReadFiles: false).Compose(name, new("rulebook", 0)));

    /// <summary>Reads the text of a rulebook that the ledger stored.</summary>
    public static Rulebook ReadStored(string text, string name) => Rulebook.Read(Yaml.Parse(text, name));

    /// <summary>With top-level keys replaced by those of <paramref name="values"/> that are not null.</summary>
    public RulebookFile With(params IEnumerable<(string Key, string? Value)> values)
    {
        var document = Yaml.Parse(Text, "rulebook");
        foreach (var (key, value) in values)
        {
            if (value is not null) document.Entries[key] = new TextNode(new($"the option for {key}", 0), value);
        }
        return Of(document);
    }

    public RulebookFile With(string? universe, LocalDate? baseDate, decimal? baseValue) =>
        With(("universe", universe), ("base_date", baseDate?.Iso()), ("base_value", baseValue?.ToString()));

    private static RulebookFile Of(MapNode document) => new(Rulebook.Read(document), Yaml.Write(document));
}
