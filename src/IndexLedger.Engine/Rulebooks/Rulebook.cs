using IndexLedger.Engine.Derived;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Governance;
using IndexLedger.Engine.Levels;
using IndexLedger.Engine.Steps;

namespace IndexLedger.Engine.Rulebooks;

/// <summary>A resolved rulebook, valid once constructed.</summary>
public sealed class Rulebook
{
    internal const decimal UsualBaseValue = 100;

    private Rulebook(Settings settings, Func<List<Rules>> readVersions)
    {
        Name = settings.OptionalText("name");
        Description = settings.OptionalText("description");
        Derivation = settings.OptionalSection("derived", DerivationCatalog.Read);
        Underlyings = ReadUnderlyings(settings);
        Resets = Derivation is Composite ? settings.OptionalSection("schedule", Schedule.OfResets) : null;
        Universes = IsDerived ? [] : settings.Texts("universe");
        RulingsFrom = IsDerived ? null : settings.OptionalText("rulings_from");
        Currency = ReadCurrency(settings);
        OtherCurrencies =
        [
            .. settings.Texts("other_currencies").Select(code => settings.ParseCurrency(code, "other_currencies")),
        ];
        Calendar = settings.Text("calendar", "XNYS");
        CalculatedOnHolidays = settings.Flag("calculate_on_holidays");
        BaseDate = settings.OptionalDate("base_date");
        TakeOver = settings.OptionalSection(TakeOver.Key, TakeOver.Read);
        HasBaseValue = settings.Has("base_value") || TakeOver is not { SetsLevel: true };
        BaseValue = HasBaseValue
            ? settings.Exact("base_value", UsualBaseValue, min: Settings.AboveZero, max: 1e12m)
            : UsualBaseValue;
        LaunchDate = settings.OptionalDate("launch_date");
        Tickers = settings.OptionalSection("tickers", Ticker.ReadAll) ?? [];
        Inferred = settings.Flag("inferred");
        Recalculation = settings.Section("recalculation", ReadPolicy);
        Checks = settings.Section("hold", hold => new DayChecks(hold));
        Deadline = Deadline.Read(settings);
        Live = (IsDerived ? null : settings.OptionalSection(LiveRules.Key, LiveRules.Read)) ?? LiveRules.Usual;
        Versions = IsDerived ? [] : readVersions();
        Inputs = IsDerived ? InputNeed.In(settings.Binding) : BasketInputs();
        CheckBaskets(settings);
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

    /// <summary>The index that a derived series follows; of an index of indices, the first.</summary>
    public string? Underlying => Underlyings is [var first, ..] ? first : null;

    /// <summary>All the indices that a derived series follows.</summary>
    public IReadOnlyList<string> Underlyings { get; }

    /// <summary>The index whose removals and treatments, as its committee rules them, this one follows too.</summary>
    public string? RulingsFrom { get; }
    public bool IsDerived => Derivation is not null;
    public LocalDate? LaunchDate { get; }
    public LocalDate? BaseDate { get; }

    /// <summary>It counts only where <see cref="HasBaseValue"/>.</summary>
    public decimal BaseValue { get; }

    /// <summary>False where the divisor of a take-over gives the first level.</summary>
    public bool HasBaseValue { get; }

    /// <summary>The name of the supplied baskets that it follows; null where it makes its own.</summary>
    public string? FollowedBaskets => FollowsBaskets && Universes is [var name] ? name : null;

    /// <summary>The provider names this index but publishes no rules for it.</summary>
    public bool Inferred { get; }

    /// <summary>In date order; the first has always held. A derived series has none.</summary>
    public IReadOnlyList<Rules> Versions { get; }
    public RecalculationPolicy Recalculation { get; }

    /// <summary>The limits under the key <c>hold</c>.</summary>
    public DayChecks Checks { get; }

    public Deadline? Deadline { get; }
    public IReadOnlyList<InputNeed> Inputs { get; }

    /// <summary>How many daily returns of its underlying a derived series needs by its base date.</summary>
    public int WarmUpDays => Derivation?.WarmUpDays ?? 0;

    internal Derivation? Derivation { get; }

    internal TakeOver? TakeOver { get; }

    internal LiveRules Live { get; }

    internal bool FollowsBaskets => Versions is [{ Supplied: not null }, ..];

    /// <summary>The name of the supplied baskets of which it holds one at its base date.</summary>
    internal string? StartingBaskets => TakeOver?.Basket ?? FollowedBaskets;

    /// <summary>When an index of indices returns to its weights. Null means at every close.</summary>
    internal Schedule? Resets { get; }

    /// <summary>Checks <paramref name="document"/> and writes its defaults into it.</summary>
    /// <exception cref="RulebookException">With every mistake found.</exception>
    public static Rulebook Read(MapNode document)
    {
        List<RulebookProblem> problems = [];
        var rulebook = MapSettings.Read(document, "A rulebook", new Binding(), problems, settings => new Rulebook(
            settings,
            () => Rules.ReadVersions(settings, document)
        ));
        if (problems.Count == 0)
            return rulebook;
        var inOrder = problems
            .Distinct()
            .OrderBy(problem => problem.Origin.File)
            .ThenBy(problem => problem.Origin.Line);
        throw new RulebookException([.. inOrder]);
    }

    public Rules On(LocalDate date) => Versions.Last(rules => rules.From <= date);

    /// <exception cref="RefusalException">This series cannot follow an index with that rulebook.</exception>
    public void CheckUnderlying(Rulebook underlying)
    {
        if (!underlying.IsDerived || Derivation?.ReadsBasketFor is not { } need)
            return;
        throw new RefusalException(
            $"This series takes {need} from its underlying's basket, and {Underlying} is derived and has none. "
                + $"Put it on {underlying.Underlying}, and derive from the result."
        );
    }

    public bool IsBackTested(LocalDate date) => date < LaunchDate && !IsInherited(date);

    /// <summary>Whether any level of that day is one that somebody else published, before a take-over.</summary>
    public bool IsInherited(LocalDate date) => TakeOver?.History is not null && date < BaseDate;

    /// <summary>Asks for every key but <c>versions</c>.</summary>
    internal static void ReadKeys(Settings settings) => _ = new Rulebook(settings, () => [Rules.ReadFirst(settings)]);

    private static RecalculationPolicy ReadPolicy(Settings policy) =>
        new()
        {
            RestateWithinDays = policy.OptionalCount("restate_within_days", min: 0),
            RestateWithinMonths = policy.OptionalCount("restate_within_months", max: 1200),
            MinImpactBp = policy.Exact("min_impact_bp", fallback: 0, min: 0),
            OrWrongConstituents = policy.Flag("or_wrong_constituents"),
            OtherwiseKeeps = policy.OneOf("otherwise", ["committee", "keep"], fallback: "committee") == "keep",
            SecondPersonAboveBp = policy.Exact("second_person_above_bp", fallback: 100, min: 0),
            KeepLateActionsWithinDays = policy.OptionalCount("keep_late_actions_within_days", min: 0),
            Quorum = policy.Count("quorum", fallback: 1, max: 100),
        };

    private string[] ReadUnderlyings(Settings settings) =>
        Derivation switch
        {
            null => [],
            Composite composite => [.. composite.Parts.Select(part => part.Id)],
            _ => [settings.Text("underlying")],
        };

    private string ReadCurrency(Settings settings)
    {
        // A derived series takes what it does not state from its underlying, when the index is created.
        if (IsDerived && !settings.Has("currency"))
            return "";
        return settings.ParseCurrency(settings.Text("currency", "USD"), "currency");
    }

    private void CheckBaskets(Settings settings)
    {
        if (Versions.Any(rules => rules.Supplied is not null != FollowsBaskets))
            settings.Problem("versions", "Either every version weighs by supplied baskets, or none does.");

        if (FollowsBaskets && Universes.Count > 1)
            settings.Problem("universe", "An index follows the supplied baskets of one name.");

        if (IsDerived && TakeOver is { } takeOver && takeOver with { History = null } != new TakeOver())
        {
            settings.Problem(
                TakeOver.Key,
                "A derived series can take over only a history. It starts at its base value."
            );
        }
    }

    private List<InputNeed> BasketInputs()
    {
        var ofSteps = Versions
            .SelectMany(rules => rules.Inputs)
            .OrderByDescending(need => need.Required)
            .DistinctBy(need => (need.Kind, need.Name));
        var universeKind = FollowsBaskets ? FactKind.Baskets : FactKind.Members;
        InputNeed[] ofTakeOver = TakeOver?.Basket is { } name
            ? [new InputNeed(FactKind.Baskets, name, Required: true)]
            : [];
        return
        [
            new InputNeed(FactKind.Prices, "", Required: true),
            .. Universes.Select(universe => new InputNeed(universeKind, universe, Required: true)),
            .. ofTakeOver,
            .. ofSteps,
            new InputNeed(FactKind.Actions, "", Required: false),
            new InputNeed(FactKind.Fx, "", Required: false),
            new InputNeed(FactKind.Withholding, "", Required: false),
        ];
    }
}
