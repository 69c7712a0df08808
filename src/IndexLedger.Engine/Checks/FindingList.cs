namespace IndexLedger.Engine.Checks;

/// <summary>Keeps the findings that touch a period, and of a security whose data is all wrong only the first.</summary>
internal sealed class FindingList(LocalDate from, LocalDate through)
{
    private const int MostOfOneKind = 25;

    private readonly List<Finding> kept = [];
    private readonly Dictionary<(string? Id, FindingKind Kind), Tally> tallies = [];

    public void Add(Finding finding)
    {
        if (finding.Through < from || finding.Date > through)
            return;
        var tally = tallies.GetOrAdd((finding.Id, finding.Kind));
        if (!finding.Refuses)
        {
            tally.Count++;
            if (tally.Count > MostOfOneKind)
                return;
        }
        tally.PlaceOfLastKept = kept.Count;
        kept.Add(finding);
    }

    public List<Finding> InOrder()
    {
        foreach (var tally in tallies.Values.Where(tally => tally.Count > MostOfOneKind))
        {
            var last = kept[tally.PlaceOfLastKept];
            string text = $"{last.Text} Not listed: {tally.Count - MostOfOneKind:N0} more of this kind.";
            kept[tally.PlaceOfLastKept] = last with { Text = text };
        }
        return
        [
            .. kept.OrderBy(finding => finding.Date)
                .ThenBy(finding => finding.Id, StringComparer.Ordinal)
                .ThenBy(finding => finding.Kind),
        ];
    }

    private sealed class Tally
    {
        public int Count { get; set; }
        public int PlaceOfLastKept { get; set; }
    }
}
