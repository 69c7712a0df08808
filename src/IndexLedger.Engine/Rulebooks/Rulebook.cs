using IndexLedger.Engine.Derived;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Governance;
using IndexLedger.Engine.Levels;

namespace IndexLedger.Engine.Rulebooks;

/// <summary>A resolved rulebook, valid once constructed.</summary>
public sealed class Rulebook
{
    private Rulebook(Settings settings, MapNode document)
    {
        Name = settings.OptionalText("name");
        Description = settings.OptionalText("description");
        Derivation = settings.OptionalSection("derived", Derivation.Read);
        // A derived series takes what it does not state from its underlying, when the index is created.
        Underlying = IsDerived ? settings.Text("underlying") : null;
        Universes = IsDerived ? [] : settings.Texts("universe");
        Currency =
            IsDerived && settings.Find("currency") is null
                ? ""
                : settings.CurrencyOf(settings.Text("currency", "USD"), "currency");
        OtherCurrencies =
        [
            .. settings.Texts("other_currencies").Select(code => settings.CurrencyOf(code, "other_currencies")),
        ];
        Calendar = settings.Text("calendar", "XNYS");
        CalculatedOnHolidays = settings.Flag("calculate_on_holidays");
        BaseDate = settings.OptionalDate("base_date");
        BaseValue = settings.Exact("base_value", 100, min: 1e-12m, max: 1e12m);
        LaunchDate = settings.OptionalDate("launch_date");
        Tickers = settings.OptionalSection("tickers", ReadTickers) ?? [];
        Inferred = settings.Flag("inferred");
        Recalculation = settings.Section("recalculation", policy => new RecalculationPolicy(policy));
        Checks = settings.Section("hold", hold => new DayChecks(hold));
        Versions = IsDerived ? [] : Rules.ReadVersions(settings, document);
        Inputs = IsDerived ? settings.Binding.Inputs : BasketInputs();
    }

    public string? Name { get; }
    public string? Description { get; }

    /// <summary>Members of any of these are members. Empty where the index must name its universe.</summary>
    public IReadOnlyList<string> Universes { get; }

    public string Calendar { get; }

    /// <summary>Whether the level is repeated on weekdays when the market is closed.</summary>
    public bool CalculatedOnHolidays { get; }

    /// <summary>Empty for a derived series that takes its underlying's.</summary>
    public string Currency { get; }

    /// <summary>Those in which it is also published.</summary>
    public IReadOnlyList<string> OtherCurrencies { get; }

    public IReadOnlyList<Ticker> Tickers { get; }

    /// <summary>The index that a derived series follows.</summary>
    public string? Underlying { get; }

    public bool IsDerived => Derivation is not null;
    public LocalDate? LaunchDate { get; }
    public LocalDate? BaseDate { get; }
    public decimal BaseValue { get; }

    /// <summary>The provider names this index but publishes no rules for it.</summary>
    public bool Inferred { get; }

    /// <summary>In date order; the first has always held. A derived series has none.</summary>
    public IReadOnlyList<Rules> Versions { get; }

    public RecalculationPolicy Recalculation { get; }
    public DayChecks Checks { get; }

    public IReadOnlyList<InputNeed> Inputs { get; }

    internal Derivation? Derivation { get; }

    /// <summary>Checks <paramref name="document"/> and writes its defaults into it.</summary>
    /// <exception cref="RulebookException">With every mistake found.</exception>
    public static Rulebook Read(MapNode document)
    {
        List<RulebookProblem> problems = [];
        var rulebook = Settings.Read(document, "A rulebook", new(problems), settings => new Rulebook(
            settings,
            document
        ));
        return problems.Count == 0
            ? rulebook
            : throw new RulebookException([
                .. problems.Distinct().OrderBy(problem => problem.Origin.File).ThenBy(problem => problem.Origin.Line),
            ]);
    }

    public Rules On(LocalDate date) => Versions.Last(rules => rules.From <= date);

    /// <summary>How many daily returns of its underlying a derived series needs by its base date.</summary>
    public int WarmUpDays => Derivation?.WarmUpDays ?? 0;

    /// <exception cref="RefusalException">This series cannot follow an index with that rulebook.</exception>
    public void CheckUnderlying(Rulebook underlying)
    {
        if (underlying.IsDerived && Derivation?.ReadsBasketFor is { } need)
        {
            throw new RefusalException(
                $"This series takes {need} from its underlying's basket, and {Underlying} is derived and has none. Put it on {underlying.Underlying}, and derive from the result."
            );
        }
    }

    public bool IsBackTested(LocalDate date) => date < LaunchDate;

    private List<InputNeed> BasketInputs() =>
        [
            new(FactKind.Prices, "", true),
            .. Universes.Select(universe => new InputNeed(FactKind.Members, universe, true)),
            .. Versions
                .SelectMany(rules => rules.Inputs)
                .OrderByDescending(need => need.Required)
                .DistinctBy(need => (need.Kind, need.Name)),
            new(FactKind.Actions, "", false),
            new(FactKind.Fx, "", false),
            new(FactKind.Withholding, "", false),
        ];

    private static List<Ticker> ReadTickers(Settings byCurrency) =>
        [
            .. byCurrency.Keys.SelectMany(currency =>
                byCurrency.Section(currency, types =>
                    Ticker
                        .ReturnTypes.Select(type =>
                            types.OptionalText(type) is { } code
                                ? new Ticker(byCurrency.CurrencyOf(currency, currency), type, code)
                                : null
                        )
                        .OfType<Ticker>()
                        .ToList()
                )
            ),
        ];
}

public sealed record Ticker(string Currency, string ReturnType, string Code)
{
    public static IReadOnlyList<string> ReturnTypes { get; } = ["price_return", "total_return", "net_return"];
}
