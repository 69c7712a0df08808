using System.Runtime.InteropServices;

namespace IndexLedger.Engine.Checks;

/// <summary>Keeps the findings that touch a period, and of a security whose data is all wrong only the first.</summary>
internal sealed class FindingList(LocalDate from, LocalDate through)
{
    private const int MostOfOneKind = 25;

    private readonly List<Finding> kept = [];
    private readonly Dictionary<(string?, FindingKind), (int Count, int LastKept)> counts = [];

    public void Add(Finding finding)
    {
        if (finding.Through < from || finding.Date > through)
            return;
        ref var entry = ref CollectionsMarshal.GetValueRefOrAddDefault(counts, (finding.Id, finding.Kind), out _);
        if (!finding.Refuses && ++entry.Count > MostOfOneKind)
            return;
        entry.LastKept = kept.Count;
        kept.Add(finding);
    }

    public List<Finding> InOrder()
    {
        foreach (var (count, last) in counts.Values.Where(entry => entry.Count > MostOfOneKind))
        {
            kept[last] = kept[last] with
            {
                Text = $"{kept[last].Text} Not listed: {count - MostOfOneKind:N0} more of this kind.",
            };
        }

        return
        [
            .. kept.OrderBy(finding => finding.Date)
                .ThenBy(finding => finding.Id, StringComparer.Ordinal)
                .ThenBy(finding => finding.Kind),
        ];
    }
}
