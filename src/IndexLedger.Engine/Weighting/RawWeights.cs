using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Market;
using IndexLedger.Engine.Reviews;
using IndexLedger.Engine.Rulebooks;

namespace IndexLedger.Engine.Weighting;

internal sealed class EqualWeights : IStep
{
    public void Apply(Worksheet sheet)
    {
        foreach (var candidate in sheet.Remaining)
            candidate.Weight = 1.0 / sheet.Remaining.Count;
    }
}

/// <summary>In proportion to the product of some values; where groups are named, each group weighs the same.</summary>
internal sealed class ProportionalWeights(Settings settings) : IStep
{
    private readonly string[] to = settings.Values("to");
    private readonly string? equalGroups = settings.OptionalValue("equal_groups");

    public void Apply(Worksheet sheet)
    {
        foreach (var candidate in sheet.Remaining)
        {
            candidate.Weight = to.Aggregate(1.0, (product, name) => product * sheet.Needed(candidate, name));
            if (candidate.Weight > 0)
                continue;
            throw new RefusalException(
                $"The review of {sheet.Review.Implementation:R} would weigh {candidate.Id} by {string.Join(" × ", to)} = "
                    + $"{Words.Number(candidate.Weight)}, which is not above zero. Correct the value, or screen on it first."
            );
        }
        var groups = sheet.Remaining.ToLookup(candidate =>
            equalGroups is null ? "" : GroupOf(candidate, equalGroups, sheet)
        );
        foreach (var group in groups)
        {
            Capping.Scale([.. group], 1.0 / groups.Count);
            if (equalGroups is not null)
                sheet.Remember($"{equalGroups}={group.Key}", group);
        }
    }

    /// <summary>Weights made again at the implementation close keep the groups for which the review chose.</summary>
    private static string GroupOf(Candidate candidate, string by, Worksheet sheet) =>
        sheet.Date > sheet.Review.Reference
        && sheet
            .Previous.FirstOrDefault(list =>
                list.Key.StartsWith($"{by}=", StringComparison.Ordinal) && list.Value.Contains(candidate.Id)
            )
            .Key
            is { } name
            ? name[(by.Length + 1)..]
            : sheet.GroupOf(candidate, by);
}

/// <summary>Holds a given number of shares of each: one, or all that float.</summary>
internal sealed class GivenShares(Additions kind) : IStep
{
    public static GivenShares OfFloat(Settings settings)
    {
        settings.Binding.Needs(FactKind.Shares);
        return new(Additions.FloatShares);
    }

    public static decimal? Of(Additions kind, Security security, LocalDate date) =>
        kind == Additions.OneShare ? 1
        : security.Shares(date) is { } count ? Precision.Shares(count.Shares * count.FreeFloat)
        : null;

    public void Apply(Worksheet sheet)
    {
        foreach (var candidate in sheet.Remaining)
        {
            if (kind == Additions.FloatShares)
                sheet.Needed(candidate, CandidateValues.FloatCap);
            candidate.GivenShares = Of(kind, candidate.Security, sheet.Date);
            candidate.Weight = (double)((candidate.GivenShares ?? 0) * candidate.Price * candidate.Fx);
        }
        Capping.Scale(sheet.Remaining, 1);
    }
}
