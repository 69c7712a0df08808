using IndexLedger.Engine;
using IndexLedger.Engine.Rulebooks;

namespace IndexLedger.Files.Rulebooks;

/// <summary>
/// A checked rulebook, with the text that the ledger stores: it refers to no other file, and has every default written
/// out.
/// </summary>
public sealed record RulebookFile(Rulebook Rulebook, string Text)
{
    /// <summary>What messages call a rulebook that comes from no file.</summary>
    internal const string NoFile = "rulebook";

    /// <summary>These say which index it is, and nothing of its rules.</summary>
    internal static readonly string[] IdentityKeys = ["name", "description", "tickers", "launch_date"];

    internal static readonly Origin NamedByCaller = new(NoFile, Line: 0);

    public static IEnumerable<string> ShippedNames => ShippedFiles.ListNames(ShippedFiles.Rulebooks);

    /// <summary>A shipped rulebook by its name, or else a file by its path.</summary>
    public static RulebookFile Load(string nameOrPath) =>
        FromDocument(new Composer(mayReadFiles: true).Compose(nameOrPath, NamedByCaller));

    /// <summary>From text that may draw on shipped rulebooks only, never on this machine's files.</summary>
    public static RulebookFile Parse(string text, string name) =>
        FromDocument(new Composer(mayReadFiles: false).ComposeText(text, name));

    public static RulebookFile Shipped(string name) =>
        FromDocument(new Composer(mayReadFiles: false).Compose(name, NamedByCaller));

    /// <summary>
    /// What someone sent over the network: one word is the name of a shipped rulebook, and anything else is YAML.
    /// </summary>
    public static (string Source, RulebookFile File) ShippedOrText(string given, string name = "uploaded.yaml")
    {
        bool isYaml = given.Contains(':');
        if (isYaml)
            return (Source: name, File: Parse(given, name));
        return (Source: given, File: Shipped(given));
    }

    /// <summary>Reads the text of a rulebook that the ledger stored.</summary>
    public static Rulebook ReadStored(string text, string name) => Rulebook.Read(YamlReader.Parse(text, name));

    /// <param name="launchDate">For a text that states none.</param>
    internal static Rulebook ReadStored(string text, string name, LocalDate? launchDate)
    {
        var document = YamlReader.Parse(text, name);
        if (launchDate is { } date)
            document.Entries.TryAdd("launch_date", new TextNode(document.Origin, date.Iso()));
        return Rulebook.Read(document);
    }

    /// <summary>With these top-level keys left out.</summary>
    internal RulebookFile Without(params IEnumerable<string> keys)
    {
        var document = YamlReader.Parse(Text, NoFile);
        foreach (string key in keys)
            document.Entries.Remove(key);
        return FromDocument(document);
    }

    /// <summary>With top-level keys replaced by those of <paramref name="values"/> that are not null.</summary>
    public RulebookFile With(params IEnumerable<(string Key, string? Value)> values)
    {
        var document = YamlReader.Parse(Text, NoFile);
        foreach (var (key, value) in values)
        {
            if (value is null)
                continue;
            var origin = new Origin($"the option for {key}", Line: 0);
            document.Entries[key] = new TextNode(origin, value);
        }
        return FromDocument(document);
    }

    /// <param name="universe">For a derived series, its underlying index.</param>
    public RulebookFile With(string? universe, LocalDate? baseDate, decimal? baseValue)
    {
        if (universe is not null && Rulebook.Underlyings.Count > 1)
            throw new RefusalException("An index of indices names its own parts, and takes no --universe.");
        string universeKey = Rulebook.IsDerived ? "underlying" : "universe";
        return With((universeKey, universe), ("base_date", baseDate?.Iso()), ("base_value", baseValue?.ToString()));
    }

    /// <summary>
    /// A derived series has its underlying's days, and its currency, base date and launch date unless it states its
    /// own.
    /// </summary>
    public RulebookFile Following(Rulebook underlying)
    {
        bool statesCurrency = Rulebook.Currency.Length > 0;
        var baseDate = Rulebook.BaseDate ?? underlying.BaseDate;
        var launchDate = Rulebook.LaunchDate ?? underlying.LaunchDate;
        return With(
            ("calendar", underlying.Calendar),
            ("calculate_on_holidays", underlying.CalculatedOnHolidays ? "true" : "false"),
            ("currency", statesCurrency ? null : underlying.Currency),
            ("base_date", baseDate?.Iso()),
            ("launch_date", launchDate?.Iso())
        );
    }

    /// <summary>
    /// As the next rulebook of an index: the base is that of <paramref name="current"/>, and so is the universe unless
    /// it states its own.
    /// </summary>
    public RulebookFile Amending(Rulebook current)
    {
        var amendment = Rulebook.IsDerived ? Following(current) : this;
        var withCurrentBase = amendment.With(universe: null, current.BaseDate, current.BaseValue);
        var document = YamlReader.Parse(withCurrentBase.Text, NoFile);
        document.Entries.Remove(TakeOver.Key);
        TakeOverOptions.Of(current).WriteInto(document);
        if (!current.HasBaseValue)
            document.Entries.Remove("base_value");

        if (!Rulebook.IsDerived)
        {
            var universes = current.Universes.Select(name => new TextNode(document.Origin, name));
            document.Entries.TryAdd("universe", new ListNode(document.Origin, universes));
        }
        return FromDocument(document);
    }

    internal static RulebookFile FromDocument(MapNode document)
    {
        // Reading writes the defaults into the document, so it comes first.
        var rulebook = Rulebook.Read(document);
        return new RulebookFile(rulebook, YamlWriter.Write(document));
    }
}
