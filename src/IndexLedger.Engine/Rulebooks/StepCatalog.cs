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
    private static readonly Dictionary<string, Func<Settings, IStep>> Choosing = new()
    {
        ["momentum"] = settings => new Momentum(settings),
        ["price_to_high"] = settings => new PriceToHigh(settings),
        ["price_to_low"] = settings => new PriceToLow(settings),
        ["relative_strength"] = settings => new RelativeStrength(settings),
        ["factor_momentum"] = settings => new FactorMomentum(settings),
        ["value_traded"] = settings => new ValueTraded(settings),
        ["days_traded"] = settings => new DaysTraded(settings),
        ["months_listed"] = settings => new MonthsListed(settings),
        ["months_since"] = settings => new MonthsSince(settings),
        ["longest_gap"] = settings => new LongestGap(settings),
        ["z_score"] = settings => new ZScore(settings),
        ["mean"] = settings => new Mean(settings),
        ["mean_percentile"] = settings => new MeanPercentile(settings),
        ["score"] = settings => new Score(settings),
        ["require"] = settings => new Require(settings),
        ["exclude"] = settings => new Exclude(settings),
        ["one_class_per_issuer"] = settings => new OneClassPerIssuer(settings),
        ["size_band"] = settings => new SizeBand(settings),
        ["shortlist"] = settings => new Shortlist(settings),
        ["rank"] = settings => new Rank(settings),
        ["limit_per_group"] = settings => new LimitPerGroup(settings),
        ["top"] = settings => new Top(settings),
        ["buffer"] = settings => new Buffered(settings),
        ["retain_and_fill"] = settings => new RetainAndFill(settings),
    };

    private static readonly Dictionary<string, Func<Settings, IStep>> Weighing = new()
    {
        ["equal"] = _ => new EqualWeights(),
        ["proportional"] = settings => new ProportionalWeights(settings),
        ["one_share_each"] = _ => new GivenShares(Additions.OneShare),
        ["float_shares"] = GivenShares.OfFloat,
    };

    private static readonly Dictionary<string, Func<Settings, IStep>> Constraining = new()
    {
        ["cap"] = settings => new Cap(settings),
        ["nested_cap"] = settings => new NestedCap(settings),
        ["concentration"] = settings => new Concentration(settings),
        ["minimum_investment"] = settings => new MinimumInvestment(settings),
        ["optimise"] = settings => new Optimise(settings),
    };

    public static List<NamedStep> Read(Settings rules, string section)
    {
        var catalog = section switch { "weigh" => Weighing, "constrain" => Constraining, _ => Choosing };
        var items = rules.Find(section) switch { null => [], ListNode list => list.Items, var one => [one] };
        string choices = Settings.Choices(catalog.Keys.Order());
        if (section == "weigh" && items.Count != 1) rules.Problem(section, $"weigh takes exactly one step. {choices}");

        List<NamedStep> steps = [];
        for (int at = 0; at < items.Count; at++)
        {
            if (items[at] is TextNode bare) items[at] = new MapNode(bare.Origin, [new(bare.Text, new MapNode(bare.Origin))]);
            if (items[at] is not MapNode { Entries.Count: 1 } item)
            {
                rules.Binding.Problems.Add(new(items[at].Origin, $"A step is one name with its settings below or beside it, as in '- top: {{count: 50}}'. {choices}"));
                continue;
            }
            var (name, settings) = item.Entries.GetAt(0);
            if (settings is TextNode { Text: "" }) item.Entries[name] = settings = new MapNode(settings.Origin);
            if (catalog.TryGetValue(name, out var create)) steps.Add(new(section, name, Settings.Read(settings, $"The step {name}", rules.Binding, create)));
            else rules.Binding.Problems.Add(new(item.Origin, $"There is no step '{name}' under {section}. {choices}"));
        }
        return steps;
    }
}
