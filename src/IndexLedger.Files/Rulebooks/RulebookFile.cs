using IndexLedger.Engine;
using IndexLedger.Engine.Rulebooks;

namespace IndexLedger.Files.Rulebooks;

/// <summary>A checked rulebook, with the text that the ledger stores: it refers to no other file, and has every default written out.</summary>
public sealed record RulebookFile(Rulebook Rulebook, string Text)
{
    public static IEnumerable<string> ShippedNames => ShippedFiles.Names(ShippedFiles.Rulebooks);

    /// <summary>A shipped rulebook by its name, or else a file by its path.</summary>
    public static RulebookFile Load(string nameOrPath) =>
        Of(new Composer(mayReadFiles: true).Compose(nameOrPath, new("rulebook", 0)));

    /// <summary>From text that may draw on shipped rulebooks only, never on this machine's files.</summary>
    public static RulebookFile Parse(string text, string name) =>
        Of(new Composer(mayReadFiles: false).ComposeText(text, name));

    public static RulebookFile Shipped(string name) =>
        Of(new Composer(mayReadFiles: false).Compose(name, new("rulebook", 0)));

    /// <summary>What someone sent over the network: one word is the name of a shipped rulebook, and anything else is YAML.</summary>
    public static (string Source, RulebookFile File) ShippedOrText(string given, string name = "uploaded.yaml") =>
        given.Contains(':') ? (name, Parse(given, name)) : (given, Shipped(given));

    /// <summary>Reads the text of a rulebook that the ledger stored.</summary>
    public static Rulebook ReadStored(string text, string name) => Rulebook.Read(Yaml.Parse(text, name));

    /// <summary>With top-level keys replaced by those of <paramref name="values"/> that are not null.</summary>
    public RulebookFile With(params IEnumerable<(string Key, string? Value)> values)
    {
        var document = Yaml.Parse(Text, "rulebook");
        foreach (var (key, value) in values)
        {
            if (value is not null)
                document.Entries[key] = new TextNode(new($"the option for {key}", 0), value);
        }
        return Of(document);
    }

    /// <param name="universe">For a derived series, its underlying index.</param>
    public RulebookFile With(string? universe, LocalDate? baseDate, decimal? baseValue) =>
        With(
            (Rulebook.IsDerived ? "underlying" : "universe", universe),
            ("base_date", baseDate?.Iso()),
            ("base_value", baseValue?.ToString())
        );

    /// <summary>A derived series has its underlying's days, and its currency, base date and launch date unless it states its own.</summary>
    public RulebookFile Following(Rulebook underlying) =>
        With(
            ("calendar", underlying.Calendar),
            ("calculate_on_holidays", $"{underlying.CalculatedOnHolidays}".ToLowerInvariant()),
            ("currency", Rulebook.Currency.Length > 0 ? null : underlying.Currency),
            ("base_date", (Rulebook.BaseDate ?? underlying.BaseDate)?.Iso()),
            ("launch_date", (Rulebook.LaunchDate ?? underlying.LaunchDate)?.Iso())
        );

    /// <summary>As the next rulebook of an index: the base is that of <paramref name="current"/>, and so is the universe unless it states its own.</summary>
    public RulebookFile Amending(Rulebook current)
    {
        var document = Yaml.Parse(
            (Rulebook.IsDerived ? Following(current) : this).With(null, current.BaseDate, current.BaseValue).Text,
            "rulebook"
        );
        if (!Rulebook.IsDerived)
        {
            document.Entries.TryAdd(
                "universe",
                new ListNode(document.Origin, current.Universes.Select(name => new TextNode(document.Origin, name)))
            );
        }

        return Of(document);
    }

    private static RulebookFile Of(MapNode document) => new(Rulebook.Read(document), Yaml.Write(document));
}
