using System.Text.RegularExpressions;
using IndexLedger.Engine.Determinations;

namespace IndexLedger.Engine.Tests.Families.Momentum;

/// <summary>What the methodology asks of one index, written down apart from its YAML file.</summary>
internal sealed record Terms(
    double Cap = 0.09,
    double? Sector = null,
    double? Country = null,
    bool IsGulf = false,
    bool IsChina = false,
    double? Advt = null
)
{
    public bool IsDefault => Sector is null;
}

/// <summary>Checks one review's count, buffer and constraints from the facts and the ranks that it recorded.</summary>
internal sealed class ReviewChecker
{
    private const double Slack = 1e-10;

    private readonly (RawFacts Facts, Terms Terms, ReviewHeld Review) given;
    private readonly LocalDate date;
    private readonly List<string> ranked;
    private readonly Dictionary<string, double> floatCaps;
    private readonly Dictionary<string, double> weights;

    public ReviewChecker(RawFacts facts, Terms terms, ReviewHeld review)
    {
        (given, date) = ((facts, terms, review), review.Review.Reference);
        ranked =
        [
            .. review
                .Candidates.Where(candidate => candidate.Rank is not null)
                .OrderBy(candidate => candidate.Rank)
                .Select(candidate => candidate.Id),
        ];
        floatCaps = review
            .Candidates.Where(candidate => candidate.Values[0].Length > 0)
            .ToDictionary(
                candidate => candidate.Id,
                candidate =>
                    facts.FloatCap(
                        candidate.Id,
                        double.Parse(candidate.Values[Array.IndexOf(review.Inputs, "close")]),
                        date
                    )
            );
        weights = review
            .Candidates.Where(candidate => candidate.Weights is not null)
            .ToDictionary(candidate => candidate.Id, candidate => candidate.Weights?[^1] ?? 0);
    }

    public void CheckSelection(HashSet<string> members, HashSet<string> current)
    {
        var (facts, terms, review) = given;
        Assert.Equal(members.Order(), review.Candidates.Select(candidate => candidate.Id).Order());
        var scores = review
            .Candidates.Where(candidate => candidate.Rank is not null)
            .OrderBy(candidate => candidate.Rank)
            .Select(candidate => candidate.Score)
            .ToList();
        Assert.Equal(scores.OrderDescending(), scores);
        foreach (string id in ranked)
        {
            double relief = current.Contains(id) ? 0.9 : 1,
                yuan = facts.PerUsd("CNY", date);
            if (terms.Advt is { } least)
                Assert.True(facts.ValuesTraded(id, date, 3).Average() >= least);
            if (terms.IsGulf)
                Assert.True(facts.Mdvt(id, date) >= (current.Contains(id) ? 500_000 : 1_000_000));
            if (terms.IsChina)
            {
                Assert.True(
                    floatCaps[id] * yuan >= 1e9 * relief
                        && facts.ValuesTraded(id, date, 3).Average() * yuan >= 2e7 * relief
                );
            }
        }

        int target = terms.IsChina ? 100 : (members.Count + 2) / 5;
        var regions = floatCaps.Keys.ToLookup(id => terms.Country is null ? "" : facts.Detail(id, "country"));
        if (terms.IsGulf)
            target = Math.Max(Math.Max(30, target), regions.Sum(region => Cover([], [.. region]).Count));

        List<string> expected =
        [
            .. ranked
                .Take(target * 8 / 10)
                .Union(ranked.Take(target * 12 / 10).Where(current.Contains))
                .Union(ranked)
                .Take(target),
        ];
        if (terms.Country is not null)
            expected = regions.Aggregate(expected, (chosen, region) => Cover(chosen, [.. region]));
        if (terms.IsGulf)
            expected = Cover(expected, [.. ranked]);
        Assert.Equal(expected.Order(), weights.Keys.Order());
    }

    public void CheckWeights()
    {
        var (facts, terms, _) = given;
        double universe = floatCaps.Values.Sum(),
            selected = weights.Keys.Sum(id => floatCaps[id]),
            floor = terms.IsDefault ? 0 : 0.0005;
        double ceiling = 20 * weights.Keys.Min(id => facts.Mdvt(id, date));
        var liquidity = weights.Keys.ToDictionary(id => id, id => Math.Min(facts.Mdvt(id, date), ceiling));
        AssertNear(1, weights.Values.Sum());
        foreach (var (id, weight) in weights)
        {
            double share = floatCaps[id] / universe;
            double cap =
                Loosening($"security cap of {terms.Cap * 100:0}%")
                * (
                    terms.IsDefault ? Math.Min(terms.Cap, 3 * floatCaps[id] / selected)
                    : terms.IsGulf ? Math.Max(terms.Cap, share)
                    : Math.Min(terms.Cap, 20 * share)
                );
            if (terms.IsGulf)
                cap = Math.Min(cap, 20 * share * Loosening("security cap of 20 ×"));
            if (terms.IsDefault || terms.IsGulf)
                cap = Math.Min(cap, 4 * liquidity[id] / liquidity.Values.Sum() * Loosening("security cap of 4 ×"));
            Assert.InRange(weight, floor, Math.Max(cap, floor) + Slack);
        }
        foreach (var (group, cap) in new[] { ("sector", terms.Sector), ("country", terms.Country) })
        {
            double heaviest = weights
                .GroupBy(entry => facts.Detail(entry.Key, group))
                .Max(same => same.Sum(entry => entry.Value));
            Assert.InRange(heaviest, 0, ((cap ?? 1) * Loosening($"{group} cap")) + Slack);
        }
    }

    /// <summary>Adds the best ranks of <paramref name="whole"/> until half its float cap is held.</summary>
    private List<string> Cover(List<string> chosen, HashSet<string> whole)
    {
        foreach (string id in ranked.Where(whole.Contains).Except(chosen).ToList())
        {
            if (chosen.Where(whole.Contains).Sum(held => floatCaps[held]) < whole.Sum(member => floatCaps[member]) / 2)
                chosen.Add(id);
        }
        return chosen;
    }

    private double Loosening(string limit) =>
        1
        + given
            .Review.Constraints.Select(line => Regex.Match(line, $"^the {limit}.* was loosened by ([0-9]+)%"))
            .Where(match => match.Success)
            .Sum(match => double.Parse(match.Groups[1].Value) / 100);
}
