using IndexLedger.Engine.Reviews;
using IndexLedger.Engine.Scoring;
using IndexLedger.Engine.Selection;
using IndexLedger.Engine.Weighting;

namespace IndexLedger.Engine.Rulebooks;

/// <param name="Section">The key of the rulebook under which it stands.</param>
internal sealed record NamedStep(string Section, string Name, IStep Step);

/// <summary>Every step that a rulebook can name.</summary>
internal static class StepCatalog
{
    // Measures and screens mix freely: where one stands decides whom a z-score or a rank is taken over.
    private static readonly Dictionary<string, StepKind> Choosing = new()
    {
        ["momentum"] = new("Measures the change in the adjusted close", settings => new Momentum(settings)),
        ["price_to_high"] = new("Measures the close against its highest", settings => new PriceToHigh(settings)),
        ["price_to_low"] = new("Measures the close against its lowest, and its trend", settings => new PriceToLow(
            settings
        )),
        ["relative_strength"] = new("Measures a decaying mean of daily returns", settings => new RelativeStrength(
            settings
        )),
        ["factor_momentum"] = new("Measures exposure to trending factors", settings => new FactorMomentum(settings)),
        ["value_traded"] = new("Measures the value traded in a day", settings => new ValueTraded(settings)),
        ["days_traded"] = new("Counts the days traded", settings => new DaysTraded(settings)),
        ["months_listed"] = new("Counts the months since the first close", settings => new MonthsListed(settings)),
        ["months_since"] = new("Counts the months since a date", settings => new MonthsSince(settings)),
        ["longest_gap"] = new("Measures the longest wait between a field's values", settings => new LongestGap(
            settings
        )),
        ["z_score"] = new("Standardises a value over the candidates", settings => new ZScore(settings)),
        ["mean"] = new("Takes a weighted mean of values", settings => new Mean(settings)),
        ["mean_percentile"] = new("Takes a weighted mean of percentile ranks", settings => new MeanPercentile(
            settings
        )),
        ["score"] = new("Sets the score that the review reports", settings => new Score(settings)),
        ["require"] = new("Excludes those that fail a condition", settings => new Require(settings)),
        ["exclude"] = new("Excludes those that meet some conditions", settings => new Exclude(settings)),
        ["one_class_per_issuer"] = new("Keeps one share class of each issuer", settings => new OneClassPerIssuer(
            settings
        )),
        ["size_band"] = new("Keeps a band of companies by size", settings => new SizeBand(settings)),
        ["shortlist"] = new("Keeps the best, with a buffer against its last list", settings => new Shortlist(settings)),
        ["rank"] = new("Orders the candidates", settings => new Rank(settings)),
        ["limit_per_group"] = new("Keeps the best few of a group", settings => new LimitPerGroup(settings)),
        ["top"] = new("Takes the best ranks", settings => new Top(settings)),
        ["buffer"] = new("Takes the best ranks, and favours constituents near the edge", settings => new Buffered(
            settings
        )),
        ["retain_and_fill"] = new(
            "Keeps constituents that rank well enough, and fills from the best",
            settings => new RetainAndFill(settings)
        ),
    };

    private static readonly Dictionary<string, StepKind> Weighing = new()
    {
        ["equal"] = new("Gives each the same weight", _ => new EqualWeights()),
        ["proportional"] = new("Weighs by the product of some values", settings => new ProportionalWeights(settings)),
        ["one_share_each"] = new("Holds one share of each, and so weighs by price", _ => new GivenShares(
            Additions.OneShare
        )),
        ["float_shares"] = new("Holds the shares that float", GivenShares.OfFloat),
    };

    private static readonly Dictionary<string, StepKind> Constraining = new()
    {
        ["cap"] = new("Caps each security or group, and spreads the excess", settings => new Cap(settings)),
        ["nested_cap"] = new("Caps groups, and then the groups within them", settings => new NestedCap(settings)),
        ["concentration"] = new("Cuts the largest issuer, and the large ones together", settings => new Concentration(
            settings
        )),
        ["minimum_investment"] = new(
            "Replaces a security of which a portfolio would buy too little",
            settings => new MinimumInvestment(settings)
        ),
        ["optimise"] = new("Finds the nearest weights that meet every cap", settings => new Optimise(settings)),
    };

    public static string? PurposeOf(string step) =>
        (
            Choosing.GetValueOrDefault(step) ?? Weighing.GetValueOrDefault(step) ?? Constraining.GetValueOrDefault(step)
        )?.Purpose;

    public static List<NamedStep> Read(Settings rules, string section)
    {
        var catalog = section switch
        {
            "weigh" => Weighing,
            "constrain" => Constraining,
            _ => Choosing,
        };
        var items = rules.Find(section) switch
        {
            null => [],
            ListNode list => list.Items,
            var one => [one],
        };
        string choices = Settings.Choices(catalog.Keys.Order());
        if (section == "weigh" && items.Count != 1)
            rules.Problem(section, $"weigh takes exactly one step. {choices}");

        List<NamedStep> steps = [];
        for (int at = 0; at < items.Count; at++)
        {
            if (items[at] is TextNode bare)
                items[at] = new MapNode(bare.Origin, [new(bare.Text, new MapNode(bare.Origin))]);
            if (items[at] is not MapNode { Entries.Count: 1 } item)
            {
                rules.Binding.Problems.Add(
                    new(
                        items[at].Origin,
                        $"A step is one name with its settings below or beside it, as in '- top: {{count: 50}}'. {choices}"
                    )
                );
                continue;
            }
            var (name, settings) = item.Entries.GetAt(0);
            if (settings is TextNode { Text: "" })
                item.Entries[name] = settings = new MapNode(settings.Origin);
            if (catalog.TryGetValue(name, out var kind))
                steps.Add(new(section, name, Settings.Read(settings, $"The step {name}", rules.Binding, kind.Create)));
            else
                rules.Binding.Problems.Add(new(item.Origin, $"There is no step '{name}' under {section}. {choices}"));
        }
        return steps;
    }

    /// <param name="Purpose">For the readable form of a rulebook.</param>
    private sealed record StepKind(string Purpose, Func<Settings, IStep> Create);
}
