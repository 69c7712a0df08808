using IndexLedger.Engine.Reviews;
using IndexLedger.Engine.Rulebooks;

namespace IndexLedger.Engine.Selection;

/// <summary>A number of securities, written as a count or as a share of some total.</summary>
internal sealed class CountOrShare
{
    private readonly decimal amount;
    private readonly bool isShare;

    public CountOrShare(Settings settings, string key)
    {
        isShare = settings.Find(key) is TextNode node && node.Text.EndsWith('%');
        amount = isShare ? settings.Exact(key, min: 0, max: 100) : settings.Count(key, min: 0);
    }

    public int Nearest(int total) => (int)Math.Round(Of(total), MidpointRounding.AwayFromZero);

    public int Down(int total) => (int)Math.Floor(Of(total));

    private decimal Of(int total) => isShare ? amount * total : amount;
}

/// <summary>Takes the best ranks, overall or from each group.</summary>
internal sealed class Top : IStep
{
    private readonly CountOrShare count;
    private readonly string? per;

    public Top(Settings settings)
    {
        Rank.MustComeBefore(settings);
        count = new(settings, "count");
        per = settings.OptionalValue("per");
    }

    public void Apply(Worksheet sheet)
    {
        int target = count.Nearest(sheet.Members.Count);
        string Group(Candidate candidate) => per is null ? "" : $" of {per} {sheet.GroupOf(candidate, per)}";
        var chosen = sheet
            .Remaining.GroupBy(Group)
            .SelectMany(group => group.Take(target))
            .ToDictionary(
                candidate => candidate,
                candidate => $"{Rank.Describe(candidate, sheet)}, in the top {target}{Group(candidate)}"
            );
        sheet.Choose(chosen, candidate =>
            $"{Rank.Describe(candidate, sheet)}, outside the top {target}{Group(candidate)}"
        );
    }
}
