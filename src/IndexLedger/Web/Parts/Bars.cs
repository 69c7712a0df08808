namespace IndexLedger.Web.Parts;

/// <summary>Labelled bars, each in proportion to the longest.</summary>
internal sealed record Bars(string Title, IReadOnlyList<Bar> Items)
{
    public string WidthOf(Bar bar)
    {
        // Never zero, which could not be divided by.
        double longest = Math.Max(Items.Max(item => item.Value), double.Epsilon);
        double percent = 100 * bar.Value / longest;
        return $"{percent:0.##}%";
    }
}
