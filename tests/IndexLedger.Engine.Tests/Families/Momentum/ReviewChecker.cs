using System.Text.RegularExpressions;
using IndexLedger.Engine.Determinations;

namespace IndexLedger.Engine.Tests.Families.Momentum;

/// <summary>Checks one review's count, buffer and constraints from the facts and the ranks that it recorded.</summary>
internal sealed class ReviewChecker
{
    private const double Slack = 1e-10;

    private readonly RawFacts facts;
    private readonly Terms terms;
    private readonly ReviewHeld review;
    private readonly LocalDate date;
    private readonly List<CandidateRecord> rankedCandidates;
    private readonly List<string> ranked;
    private readonly Dictionary<string, double> floatCaps = [];
    private readonly Dictionary<string, double> weights;

    public ReviewChecker(RawFacts facts, Terms terms, ReviewHeld review)
    {
        this.facts = facts;
        this.terms = terms;
        this.review = review;
        date = review.Review.Reference;
        rankedCandidates = [.. review.Candidates.Where(one => one.Rank is not null).OrderBy(one => one.Rank)];
        ranked = rankedCandidates.ConvertAll(candidate => candidate.Id);
        weights = EngineRun.TargetsOf(review);

        int closeColumn = Array.IndexOf(review.Inputs, "close");
        foreach (var candidate in review.Candidates.Where(one => one.Values[closeColumn].Length > 0))
        {
            double close = double.Parse(candidate.Values[closeColumn]);
            floatCaps.Add(candidate.Id, facts.FloatCap(candidate.Id, close, date));
        }
    }

    /// <param name="members">Of the universe.</param>
    /// <param name="current">The constituents before the review.</param>
    public void CheckSelection(HashSet<string> members, HashSet<string> current)
    {
        Assert.Equal(members.Order(), review.Candidates.Select(candidate => candidate.Id).Order());
        var scores = rankedCandidates.ConvertAll(candidate => candidate.Score);
        Assert.Equal(scores.OrderDescending(), scores);
        foreach (string id in ranked)
            CheckScreens(id, isConstituent: current.Contains(id));
        Assert.Equal(ExpectedSelection(members.Count, current).Order(), weights.Keys.Order());
    }

    public void CheckWeights()
    {
        AssertNear(1, weights.Values.Sum());
        double floor = terms.IsDefault ? 0 : 0.0005;
        foreach (var (id, cap) in SecurityCaps())
            Assert.InRange(weights[id], floor, Math.Max(cap, floor) + Slack);
        CheckGroupCap("sector", terms.Sector);
        CheckGroupCap("country", terms.Country);
    }

    private void CheckScreens(string id, bool isConstituent)
    {
        if (terms.Advt is { } least)
            Assert.True(facts.ValuesTraded(id, date, months: 3).Average() >= least);
        if (terms.IsGulf)
            Assert.True(facts.Mdvt(id, date) >= (isConstituent ? 500_000 : 1_000_000));
        if (terms.IsChina)
        {
            double relief = isConstituent ? 0.9 : 1;
            double yuanPerUsd = facts.PerUsd("CNY", date);
            Assert.True(floatCaps[id] * yuanPerUsd >= 1e9 * relief);
            Assert.True(facts.ValuesTraded(id, date, months: 3).Average() * yuanPerUsd >= 2e7 * relief);
        }
    }

    private List<string> ExpectedSelection(int memberCount, HashSet<string> current)
    {
        // Without a country cap, the whole universe is one region.
        var regions = floatCaps.Keys.ToLookup(id => terms.Country is null ? "" : facts.Detail(id, "country"));
        int target = terms.IsChina ? 100 : (memberCount + 2) / 5;
        if (terms.IsGulf)
        {
            int neededForCoverage = regions.Sum(region => CoverHalf(chosen: [], whole: [.. region]).Count);
            target = Math.Max(Math.Max(30, target), neededForCoverage);
        }

        var certain = ranked.Take(target * 8 / 10);
        var buffered = ranked.Take(target * 12 / 10).Where(current.Contains);
        var expected = certain.Union(buffered).Union(ranked).Take(target).ToList();
        if (terms.Country is not null)
        {
            foreach (var region in regions)
                expected = CoverHalf(expected, [.. region]);
        }

        return terms.IsGulf ? CoverHalf(expected, [.. ranked]) : expected;
    }

    /// <summary>Adds the best ranks of <paramref name="whole"/> until half its float cap is held.</summary>
    private List<string> CoverHalf(List<string> chosen, HashSet<string> whole)
    {
        double half = whole.Sum(id => floatCaps[id]) / 2;
        foreach (string next in ranked.Where(whole.Contains).Except(chosen).ToList())
        {
            double held = chosen.Where(whole.Contains).Sum(id => floatCaps[id]);
            if (held < half)
                chosen.Add(next);
        }

        return chosen;
    }

    /// <summary>The most that each selected security may weigh.</summary>
    private Dictionary<string, double> SecurityCaps()
    {
        double universeFloatCap = floatCaps.Values.Sum();
        double selectedFloatCap = weights.Keys.Sum(id => floatCaps[id]);
        double liquidityCeiling = 20 * weights.Keys.Min(id => facts.Mdvt(id, date));
        var liquidity = weights.Keys.ToDictionary(id => id, id => Math.Min(facts.Mdvt(id, date), liquidityCeiling));
        double totalLiquidity = liquidity.Values.Sum();

        Dictionary<string, double> caps = [];
        foreach (string id in weights.Keys)
        {
            double universeWeight = floatCaps[id] / universeFloatCap;
            double statedCap = terms switch
            {
                { IsDefault: true } => Math.Min(terms.Cap, 3 * floatCaps[id] / selectedFloatCap),
                { IsGulf: true } => Math.Max(terms.Cap, universeWeight),
                _ => Math.Min(terms.Cap, 20 * universeWeight),
            };
            double cap = Loosening($"security cap of {terms.Cap * 100:0}%") * statedCap;
            if (terms.IsGulf)
                cap = Math.Min(cap, 20 * universeWeight * Loosening("security cap of 20 ×"));
            if (terms.IsDefault || terms.IsGulf)
                cap = Math.Min(cap, 4 * liquidity[id] / totalLiquidity * Loosening("security cap of 4 ×"));
            caps.Add(id, cap);
        }

        return caps;
    }

    private void CheckGroupCap(string detail, double? statedCap)
    {
        var groups = weights.GroupBy(entry => facts.Detail(entry.Key, detail));
        double heaviest = groups.Max(group => group.Sum(entry => entry.Value));
        double cap = (statedCap ?? 1) * Loosening($"{detail} cap");
        Assert.InRange(heaviest, 0, cap + Slack);
    }

    /// <summary>The factor by which the review says that it loosened a limit.</summary>
    private double Loosening(string limit)
    {
        double loosened = review
            .Constraints.Select(line => Regex.Match(line, $"^the {limit}.* was loosened by ([0-9]+)%"))
            .Where(match => match.Success)
            .Sum(match => double.Parse(match.Groups[1].Value) / 100);
        return 1 + loosened;
    }
}
