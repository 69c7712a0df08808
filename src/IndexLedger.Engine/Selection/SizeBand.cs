using IndexLedger.Engine.Reviews;
using IndexLedger.Engine.Rulebooks;

namespace IndexLedger.Engine.Selection;

/// <summary>Keeps a band of the cumulative share of size, counted from the largest and including each company itself.</summary>
internal sealed class SizeBand(Settings settings) : IStep
{
    private readonly string by = settings.Value("by", "company_cap");
    private readonly int? largest = settings.OptionalCount("largest");
    private readonly Band band = Band.Read(settings);

    // Last review's members stay while they are among the smallest of this other band.
    private readonly Buffer? buffer = settings.OptionalSection("buffer", buffer => new Buffer(
        Band.Read(buffer),
        buffer.Exact("bottom", min: 0, max: 1)
    ));

    private readonly string name = settings.Defines("cumulative_share");

    public void Apply(Worksheet sheet)
    {
        var ranked = sheet
            .InOrder(sheet.Remaining.Where(candidate => sheet.Number(candidate, by) is not null), [by])
            .Take(largest ?? int.MaxValue)
            .ToList();
        double total = ranked.Sum(candidate => sheet.Needed(candidate, by)),
            running = 0;
        var shares = ranked.ToDictionary(
            candidate => candidate,
            candidate => Worksheet.Tied((running += sheet.Needed(candidate, by)) / total)
        );
        foreach (var (candidate, share) in shares)
            sheet.Set(candidate, name, share);

        var members = ranked.Where(candidate => band.Contains(shares[candidate])).ToHashSet();
        if (buffer is not null)
        {
            var previous = (sheet.Previous.GetValueOrDefault(name) ?? []).ToHashSet();
            var above = ranked.FindAll(candidate => buffer.Band.Contains(shares[candidate]));
            members.UnionWith(
                above
                    .TakeLast((int)Math.Ceiling(buffer.Bottom * above.Count))
                    .Where(candidate => previous.Contains(candidate.Id))
            );
            sheet.Remember(name, members);
        }
        sheet.Exclude(candidate =>
            members.Contains(candidate) ? null
            : shares.TryGetValue(candidate, out double share)
                ? $"its cumulative share of {by} is {Words.Percent(share)}; the band is above {Words.Percent(band.Above)} through {Words.Percent(band.Through)}"
            : $"not among the largest {largest} by {by} ({sheet.Shown(candidate, by)})"
        );
    }

    private sealed record Band(double Above, double Through)
    {
        public static Band Read(Settings settings)
        {
            var band = new Band(settings.Number("above", 0, 0, 1), settings.Fraction("through"));
            if (band.Above >= band.Through)
                settings.Problem("through", "through must be greater than above.");
            return band;
        }

        public bool Contains(double share) => (Above == 0 || share > Above) && share <= Through;
    }

    private sealed record Buffer(Band Band, decimal Bottom);
}
