using IndexLedger.Engine.Scoring;
using IndexLedger.Engine.Selection;
using IndexLedger.Engine.Steps;
using IndexLedger.Engine.Weighting;

namespace IndexLedger.Engine.Rulebooks;

/// <summary>Every step that a rulebook can name.</summary>
internal static class StepCatalog
{
    public const string UniverseSection = "universe_screens";

    // Measures and screens mix freely: where one stands decides whom a z-score or a rank is taken over.
    private static readonly StepKind[] Choosing =
    [
        new("momentum", "Measures the change in the adjusted close", settings => new Momentum(settings)),
        new("price_to_high", "Measures the close against its highest", settings => new PriceToHigh(settings)),
        new("price_to_low", "Measures the close against its lowest, and its trend", settings => new PriceToLow(
            settings
        )),
        new("relative_strength", "Measures a decaying mean of daily returns", settings => new RelativeStrength(
            settings
        )),
        new("factor_momentum", "Measures exposure to trending factors", settings => new FactorMomentum(settings)),
        new("volatility", "Measures the spread of daily returns", settings => new Volatility(settings)),
        new("beta", "Measures how far the price moves with the universe", settings => new Beta(settings)),
        new("dividend_yield", "Measures regular dividends against the close", settings => new DividendYield(settings)),
        new("value_traded", "Measures the value traded in a day", settings => new ValueTraded(settings)),
        new("days_traded", "Counts the days traded", settings => new DaysTraded(settings)),
        new("months_listed", "Counts the months since the first close", settings => new MonthsListed(settings)),
        new("months_since", "Counts the months since a date", settings => new MonthsSince(settings)),
        new("longest_gap", "Measures the longest wait between a field's values", settings => new LongestGap(settings)),
        new("z_score", "Standardises a value over the candidates", settings => new ZScore(settings)),
        new("rank_in_group", "Gives each its place within a group", settings => new RankInGroup(settings)),
        new("formula", "Works out a value from others", settings => new Formula(settings)),
        new("mean", "Takes a weighted mean of values", settings => new Mean(settings)),
        new("mean_percentile", "Takes a weighted mean of percentile ranks", settings => new MeanPercentile(settings)),
        new("score", "Sets the score that the review reports", settings => new Score(settings)),
        new("require", "Excludes those that fail a condition", settings => new Require(settings)),
        new("exclude", "Excludes those that meet some conditions", settings => new Exclude(settings)),
        new("as_of_week_end", "Runs screens on the facts of the last weekly close", settings => new AsOfWeekEnd(
            settings
        )),
        new("one_class_per_issuer", "Keeps one share class of each issuer", settings => new OneClassPerIssuer(
            settings
        )),
        new("size_band", "Keeps a band of companies by size", settings => new SizeBand(settings)),
        new("shortlist", "Keeps the best, with a buffer against its last list", settings => new Shortlist(settings)),
        new("rank", "Orders the candidates", settings => new Rank(settings)),
        new("limit_per_group", "Keeps the best few of a group", settings => new LimitPerGroup(settings)),
        new("top", "Takes the best ranks", settings => new Top(settings)),
        new("buffer", "Takes the best ranks, and favours constituents near the edge", settings => new Buffered(
            settings
        )),
        new(
            "retain_and_fill",
            "Keeps constituents that rank well enough, and fills from the best",
            settings => new RetainAndFill(settings)
        ),
    ];

    private static readonly StepKind[] Weighing =
    [
        new("equal", "Gives each the same weight", _ => new EqualWeights()),
        new("proportional", "Weighs by the product of some values", settings => new ProportionalWeights(settings)),
        new("one_share_each", "Holds one share of each, and so weighs by price", _ => GivenShares.OneOfEach()),
        new("float_shares", "Holds the shares that float", GivenShares.AllThatFloat),
        new(SuppliedWeights.StepName, "Takes the weights or shares of each supplied basket", SuppliedWeights.Read),
    ];

    private static readonly StepKind[] Constraining =
    [
        new("cap", "Caps each security or group, and spreads the excess", settings => new Cap(settings)),
        new("nested_cap", "Caps groups, and then the groups within them", settings => new NestedCap(settings)),
        new("tiered_cap", "Caps each issuer, and the large ones together", settings => new TieredCap(settings)),
        new("concentration", "Cuts the largest issuer, and the large ones together", settings => new Concentration(
            settings
        )),
        new(
            "minimum_investment",
            "Replaces a security of which a portfolio would buy too little",
            settings => new MinimumInvestment(settings)
        ),
        new("optimise", "Finds the nearest weights that meet every cap", settings => new Optimise(settings)),
        new("turnover", "Trades only as far towards the weights as a limit allows", settings => new TurnoverLimit(
            settings
        )),
    ];

    public static string? PurposeOf(string step) =>
        Choosing.Concat(Weighing).Concat(Constraining).FirstOrDefault(kind => kind.Name == step)?.Purpose;

    public static StepKind[] KindsUnder(string section) =>
        section switch
        {
            UniverseSection => Array.FindAll(Choosing, kind => kind.Name is "require" or "exclude"),
            "weigh" => Weighing,
            "constrain" => Constraining,
            _ => Choosing,
        };

    /// <summary>Reads the steps of one section, and writes each back in its full form: a name with a mapping.</summary>
    public static List<NamedStep> Read(MapSettings rules, string section)
    {
        var kinds = KindsUnder(section);
        string choices = Settings.Choices(kinds.Select(kind => kind.Name).Order());
        var items = rules.Items(section);
        if (section == "weigh" && items.Count != 1)
            rules.Problem(section, $"weigh takes exactly one step. {choices}");

        List<NamedStep> steps = [];
        for (int i = 0; i < items.Count; i++)
        {
            items[i] = InFullForm(items[i]);
            if (items[i] is not MapNode { Entries.Count: 1 } item)
            {
                const string form =
                    "A step is one name with its settings below or beside it, as in '- top: {count: 50}'.";
                rules.Problem(items[i], $"{form} {choices}");
                continue;
            }

            var (name, settings) = item.Entries.GetAt(0);
            if (Array.Find(kinds, kind => kind.Name == name) is { } found)
                steps.Add(new NamedStep(section, name, rules.ReadNested(settings, $"The step {name}", found.Create)));
            else
                rules.Problem(item, $"There is no step '{name}' under {section}. {choices}");
        }
        return steps;
    }

    /// <summary>A step with no settings may be written as its bare name, or as a key with nothing after it.</summary>
    private static Node InFullForm(Node step)
    {
        if (step is TextNode bare)
            return new MapNode(bare.Origin, [new(bare.Text, new MapNode(bare.Origin))]);
        if (step is MapNode { Entries.Count: 1 } map)
        {
            var (name, settings) = map.Entries.GetAt(0);
            if (settings is TextNode { Text: "" })
                map.Entries[name] = new MapNode(settings.Origin);
        }
        return step;
    }

    /// <param name="Purpose">For the readable form of a rulebook.</param>
    public sealed record StepKind(string Name, string Purpose, Func<Settings, IStep> Create);
}
