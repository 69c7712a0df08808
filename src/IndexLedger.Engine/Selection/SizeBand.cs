using IndexLedger.Engine.Steps;

namespace IndexLedger.Engine.Selection;

/// <summary>Keeps a band of the cumulative share of size, counted from the largest and including each itself.</summary>
internal sealed class SizeBand(Settings settings) : IStep
{
    private readonly string by = settings.Value("by", fallback: "company_cap");
    private readonly int? largest = settings.OptionalCount("largest");
    private readonly Band band = Band.Read(settings);
    private readonly Buffer? buffer = settings.OptionalSection("buffer", Buffer.Read);
    private readonly string name = settings.Defines("cumulative_share");

    public void Apply(Worksheet sheet)
    {
        var sized = sheet.Remaining.Where(candidate => sheet.Number(candidate, by) is not null);
        var ranked = sheet.InOrder(sized, [by]).Take(largest ?? int.MaxValue).ToList();
        var shares = CumulativeShares(ranked, sheet);
        var members = ranked.Where(candidate => band.Contains(shares[candidate])).ToHashSet();
        if (buffer is not null)
        {
            var previousMembers = sheet.Remembered(name);
            var bufferBand = ranked.FindAll(candidate => buffer.Band.Contains(shares[candidate]));
            int bottomCount = (int)Math.Ceiling(buffer.Bottom * bufferBand.Count);
            members.UnionWith(
                bufferBand.TakeLast(bottomCount).Where(candidate => previousMembers.Contains(candidate.Id))
            );
            sheet.Remember(name, members);
        }
        sheet.Exclude(candidate => members.Contains(candidate) ? null : WhyNot(candidate, shares, sheet));
    }

    private Dictionary<Candidate, double> CumulativeShares(List<Candidate> ranked, Worksheet sheet)
    {
        double totalSize = ranked.Sum(candidate => sheet.RequiredNumber(candidate, by));
        double cumulativeSize = 0;
        Dictionary<Candidate, double> shares = [];
        foreach (var candidate in ranked)
        {
            cumulativeSize += sheet.RequiredNumber(candidate, by);
            shares[candidate] = Worksheet.RoundForTies(cumulativeSize / totalSize);
            sheet.Set(candidate, name, shares[candidate]);
        }
        return shares;
    }

    private string WhyNot(Candidate candidate, Dictionary<Candidate, double> shares, Worksheet sheet)
    {
        if (!shares.TryGetValue(candidate, out double share))
            return $"not among the largest {largest} by {by} ({sheet.Display(candidate, by)})";
        return $"its cumulative share of {by} is {Words.Percent(share)}; "
            + $"the band is above {Words.Percent(band.Above)} through {Words.Percent(band.Through)}";
    }

    private sealed record Band(double Above, double Through)
    {
        public static Band Read(Settings settings)
        {
            double above = settings.Number("above", fallback: 0, min: 0, max: 1);
            double through = settings.Fraction("through");
            if (above >= through)
                settings.Problem("through", "through must be greater than above.");
            return new Band(above, through);
        }

        public bool Contains(double share) => (Above == 0 || share > Above) && share <= Through;
    }

    /// <summary>The last review's members stay while they are among the smallest of this other band.</summary>
    private sealed record Buffer(Band Band, decimal Bottom)
    {
        public static Buffer Read(Settings settings) =>
            new(Band.Read(settings), settings.Exact("bottom", min: 0, max: 1));
    }
}
