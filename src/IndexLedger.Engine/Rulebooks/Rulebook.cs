using IndexLedger.Engine.Facts;

namespace IndexLedger.Engine.Rulebooks;

/// <summary>A resolved rulebook, valid once constructed.</summary>
public sealed class Rulebook
{
    private Rulebook(Settings settings, MapNode document)
    {
        Name = settings.OptionalText("name");
        Description = settings.OptionalText("description");
        Universes = settings.Texts("universe");
        Calendar = settings.Text("calendar", "XNYS");
        CalculatedOnHolidays = settings.Flag("calculate_on_holidays");
        Currency = settings.CurrencyOf(settings.Text("currency", "USD"), "currency");
        BaseDate = settings.OptionalDate("base_date");
        BaseValue = settings.Exact("base_value", 100, min: 1e-12m, max: 1e12m);
        Inferred = settings.Flag("inferred");
        Versions = Rules.ReadVersions(settings, document);
    }

    public string? Name { get; }
    public string? Description { get; }

    /// <summary>Members of any of these are members. Empty where the index must name its universe.</summary>
    public IReadOnlyList<string> Universes { get; }

    public string Calendar { get; }

    /// <summary>Whether the level is repeated on weekdays when the market is closed.</summary>
    public bool CalculatedOnHolidays { get; }

    public string Currency { get; }
    public LocalDate? BaseDate { get; }
    public decimal BaseValue { get; }

    /// <summary>The provider names this index but publishes no rules for it.</summary>
    public bool Inferred { get; }

    /// <summary>In date order; the first has always held.</summary>
    public IReadOnlyList<Rules> Versions { get; }

    public IReadOnlyList<InputNeed> Inputs =>
    [
        new(FactKind.Prices, "", true),
        .. Universes.Select(universe => new InputNeed(FactKind.Members, universe, true)),
        .. Versions.SelectMany(rules => rules.Inputs).OrderByDescending(need => need.Required).DistinctBy(need => (need.Kind, need.Name)),
        new(FactKind.Actions, "", false),
        new(FactKind.Withholding, "", false),
    ];

    /// <summary>Checks <paramref name="document"/> and writes its defaults into it.</summary>
    /// <exception cref="RulebookException">With every mistake found.</exception>
    public static Rulebook Read(MapNode document)
    {
        List<RulebookProblem> problems = [];
        var rulebook = Settings.Read(document, "A rulebook", new(problems), settings => new Rulebook(settings, document));
        return problems.Count == 0 ? rulebook
            : throw new RulebookException([.. problems.Distinct().OrderBy(problem => problem.Origin.File).ThenBy(problem => problem.Origin.Line)]);
    }

    public Rules On(LocalDate date) => Versions.Last(rules => rules.From <= date);
}
